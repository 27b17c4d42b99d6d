"""The command, against R's figures and against the library on a DataFrame."""

import json
import os
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from survperm import compare, permutation_test
from survperm.cli import main
from survperm.io import load_nhanes, nhanes_path

DESIGN = {"weights": "WTMEC2YR", "clusters": "SDMVPSU", "strata": "SDMVSTRA"}
NHANES = "--outcome HI_CHOL --group RIAGENDR --n-resamples 199 --seed 1 " + " ".join(
    f"--{role} {name}" for role, name in DESIGN.items()
)
SMALL = "y,g,x,c\n1,a,1,1\n2,a,2,2\n9,a,3,1\n4,b,12x,2\n6,b,5,1\n8,b,6,2\n3,NA,7,\n"


@pytest.mark.parametrize(
    ("options", "svyglm"), [("", 0.02234869423), ("--covariates AGECAT", 0.01952640421)]
)
def test_estimates_agree_with_r(as_json, options, svyglm):
    report = as_json(nhanes_path(), f"{NHANES} {options}")
    assert report["estimate"] == pytest.approx(svyglm, rel=1e-9)
    assert (report["method"], report["n_used"], report["n_clusters"]) == ("pseudo", 7846, 31)
    assert report["left_out"] == {"missing HI_CHOL": 745}


def test_json_repeats_the_library(as_json):
    options = "--method signflip --levels 2 1 --alternative less --categorical race"
    where = "--where 'agecat=(19,39]' 'agecat == (39,59]' race!=4 'SDMVSTRA>75'"
    report = as_json(nhanes_path(), f"{NHANES} {options} {where}")
    data = load_nhanes()
    result = permutation_test(
        data.astype({"race": "category"}),
        "HI_CHOL",
        "RIAGENDR",
        **DESIGN,
        covariates=["race"],
        subset=data.eval("agecat in ['(19,39]', '(39,59]'] and race != 4 and SDMVSTRA > 75"),
        levels=(2, 1),
        method="signflip",
        alternative="less",
        n_resamples=199,
        rng=1,
    )
    interval = report.pop("confidence_interval")
    assert (interval["low"], interval["bounded"]) == (None, False)
    assert interval["high"] == pytest.approx(result.confidence_interval().high)
    assert report.pop("file_notes")
    assert report.pop("second_opinion") is None
    assert "their share of '1'" in report.pop("meaning")[0]
    assert {"statistic", "pvalue", "exact", "seed", "warning", "notes"} < set(report)
    for name, value in report.items():
        assert value == pytest.approx(getattr(result, name)), name


def test_missing_codes(as_json, write):
    options = "--outcome y --group g --missing -9,-8 g=NA y=7,9 --categorical c"
    report = as_json(write(SMALL), options)
    assert report["means"] == [1.5, 6]
    assert report["left_out"] == {"missing g": 1, "missing y": 1}


@pytest.fixture
def trust(tmp_path):
    """A labelled file: an ordered answer, with two codes that are none."""
    frame = pd.DataFrame({"y": [1, 2, 2, 77, 2, 3, 3, 88], "g": [1, 1, 1, 1, 2, 2, 2, 2]})
    answers = {1: "Low", 2: "Middling", 3: "High", 77: "Refusal", 88: "Don't know"}
    labels = {"y": answers, "g": {1: "Town", 2: "Village"}}
    pyreadstat.write_sav(frame, str(tmp_path / "trust.sav"), variable_value_labels=labels)
    return tmp_path / "trust.sav"


def test_the_options_in_a_refusal_can_be_pasted(analyze, as_json, trust):
    options = "--outcome y --group g --levels 1 village"
    missing, keep = re.findall(r"--\w+ y=77 y=88", analyze(trust, options)[2])
    assert as_json(trust, f"{options} {missing}")["estimate"] == pytest.approx(1)
    assert as_json(trust, f"{options} {keep}")["estimate"] == pytest.approx(3.5)
    report = analyze(trust, f"{options} {missing}")[1]
    assert report.index("Difference") < report.index("declared missing") < report.index("p-value")


def test_ranks_follow_the_codes_and_not_the_alphabet(as_json, trust):
    report = as_json(trust, "--outcome y --group g --missing 77,88 --ranks")
    assert 0.5 + report["estimate"] == pytest.approx(8 / 9)  # of nine pairs, 7 higher and 2 tied
    assert (report["ranks"], report["confidence_interval"]) == (True, None)


def test_a_second_outcome_is_pointed_out(as_json, write):
    report = as_json(write(SMALL), "--outcome c --outcome y --group g --levels a b")
    assert report["outcome"] == "y"
    assert re.search("not 'c'.*survperm compare", report["meaning"][0])


def test_strata_and_clusters_from_two_columns(as_json, tmp_path):
    data = load_nhanes()
    data["tens"], data["units"] = np.divmod(data.SDMVSTRA, 10)
    data.to_csv(path := tmp_path / "split.csv", index=False)
    common = "--outcome HI_CHOL --group RIAGENDR --method signflip --n-resamples 99 --seed 1"
    whole = as_json(path, f"{common} --clusters SDMVPSU --strata SDMVSTRA")
    parts = as_json(path, f"{common} --clusters SDMVPSU --strata tens units")
    assert (parts["statistic"], parts["n_strata"]) == (whole["statistic"], 15)
    assert as_json(path, f"{common} --clusters SDMVSTRA SDMVPSU")["n_clusters"] == 31


def test_the_file_may_follow_an_option(write, capsys):
    options = f"--group g --levels a b --outcome y {write(SMALL)} --json"
    assert main(["analyze", *options.split()]) == 0
    assert json.loads(capsys.readouterr().out)["means"] == [4, 6]


def test_backticks_in_names_stay_as_they_are(analyze, write):
    path = write(SMALL.replace("y,g,x", "`y`,`seed`,a`b=[`"))
    status, out, _ = analyze(path, "--outcome `y` --group `seed` --levels a b --missing `y`=9")
    assert status == 0
    assert "`seed` = 'a'" in out
    assert "1 missing `y`" in out
    assert "'a`b=[`=12x'" in analyze(path, "--outcome a`b=[` --group `seed`")[2]


def test_compare_repeats_the_library(analyze, as_json, tmp_path):
    options = f"{NHANES} --outcome SDMVSTRA --group race --levels 4 1 2 --reference 2.0"
    report = as_json(nhanes_path(), f"{options} --csv {tmp_path / 't.csv'}", "compare")
    settings = {"levels": [4, 1, 2], "reference": 2, "n_resamples": 199, "rng": 1}
    result = compare(load_nhanes(), ["HI_CHOL", "SDMVSTRA"], "race", **DESIGN, **settings)
    expected = result.table.drop(columns="warning")
    for table in (pd.DataFrame(report["table"]), pd.read_csv(tmp_path / "t.csv")):
        pd.testing.assert_frame_equal(table[expected.columns], expected, check_dtype=False)
    assert report["pvalue"] == result.pvalue
    out = analyze(nhanes_path(), f"{options} --ranks --plot {tmp_path / 'p.png'}", "compare")[1]
    assert out.index("4 minus 2") < out.index("Meaning") < out.index("mean ranks")
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("options", "part"),
    [
        ("--reference z", "has no 'z'"),
        ("--levels a b --reference NA", "--reference must"),
        ("--method pseudo", "survperm compare --help"),
        ("--csv survey.csv", "would overwrite"),
    ],
)
def test_a_mistake_in_compare(analyze, write, options, part, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, out, err = analyze(write(SMALL), f"--outcome y --group g {options}", "compare")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert part in err


def test_the_report_warns_once_even_in_a_plain_console(write, tmp_path):
    sizes = [60, *[2] * 20]
    rows = [f"{c % 5 + r % 3},{r % 2},{c}" for c, size in enumerate(sizes) for r in range(size)]
    options = f"--outcome y --group g --clusters c --n-resamples 99 --plot {tmp_path / 'p.png'}"
    path = write("\n".join(["y,g,c", *rows]))
    run = subprocess.run(
        [sys.executable, "-m", "survperm", "analyze", path, *options.split()],
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        capture_output=True,
        text=True,
        check=True,
    )
    assert (run.stdout + run.stderr).count("This p-value is likely") == 1
    for part in (
        "Group 0",
        "Difference",
        "Interval",
        "p-value",
        "21 clusters",
        "seed",
        "UTF-8",
        "--method studentized",
    ):
        assert part in run.stdout
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("options", "parts"),
    [
        ("", ["3 groups", "with --levels", "survperm compare", "--missing g=NA"]),
        ("--levels a z", ["has no 'z'", "'a', 'b', 'NA'"]),
        ("--levels a A", ["--levels must"]),
        ("--covariates x", ["'12x' in row 5", "--missing x=12x", "--categorical x"]),
        ("--weights c --levels a NA", ["missing weight", "row 8", "with --where"]),
        ("--clusters cc", ["Did you mean 'c'"]),
        ("--method sign", ["Did you mean 'signflip'"]),
        ("--n-resamples 0", ["--n-resamples must"]),
        ("--n-resamples many", ["--n-resamples", "'many'"]),
        ("--seed -1", ["--seed must"]),
        ("--where c", ["--where needs"]),
        ("--where g>1", ["--where can use >"]),
        ("--missing y=8 9", ["--missing y=8,9"]),
        ("--missing z=8", ["--missing names 'z'"]),
        ("--header-row 0", ["--header-row must"]),
        ("--plot plot.docx", ["--plot must"]),
        ("--plot absent/plot.png", ["does not exist"]),
        ("--colour red", ["--colour"]),
        ("--weights", ["--weights"]),
        ("--levels a b --yes 9", ["third answer", "--missing y=2", "--keep y=2"]),
        ("--keep z=8", ["--keep names 'z'"]),
    ],
)
def test_a_mistake_gives_one_line_and_status_2(analyze, write, options, parts):
    status, out, err = analyze(write(SMALL), f"--outcome y --group g {options}")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "`" not in err
    for part in parts:
        assert part in err
