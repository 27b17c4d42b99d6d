"""What the command adds when the question, or the default test, does not suit the file."""

import re
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from survperm import permutation_test
from survperm.analysis import _findings
from survperm.cli import main
from survperm.cli._spelling import quoted
from survperm.core import RECOMMENDED

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
ASKED = "--outcome y --group g --clusters c --seed 1"


@pytest.fixture
def uneven(tmp_path):
    """A clear difference, which one giant cluster hides from the paper's test."""
    rng, c = np.random.default_rng(1), np.repeat(np.arange(21), [120, *[6] * 20])
    g = np.arange(len(c)) % 2
    y = 4 * rng.normal(size=21)[c] + rng.normal(size=len(c)) + 2 * g
    pd.DataFrame({"y": y, "g": g, "c": c}).to_csv(tmp_path / "uneven.csv", index=False)
    return tmp_path / "uneven.csv"


def test_a_default_that_warns_gets_a_second_opinion_which_leads(analyze, as_json, uneven):
    asked = f"{ASKED} --n-resamples 999"
    report = as_json(uneven, asked)
    second = report["second_opinion"]
    assert report | {"second_opinion": None} == as_json(uneven, f"{asked} --method pseudo")
    assert second == as_json(uneven, f"{asked} --method {RECOMMENDED}")
    assert second["pvalue"] < 0.05 < report["pvalue"]
    text = analyze(uneven, asked)[1]
    assert text.index(f"({RECOMMENDED})") < text.index("p-value") < text.index("(pseudo)")
    assert "fewer draws" not in text


def test_a_default_that_does_not_warn_gets_none(as_json, write):
    rows = [f"{i * 7 % 11},{i % 2}" for i in range(60)]
    report = as_json(write("\n".join(["y,g", *rows])), "--outcome y --group g --n-resamples 99")
    assert (report["warning"], report["second_opinion"]) == (None, None)


def test_a_second_opinion_on_a_large_file_draws_less_unless_told(
    analyze, as_json, uneven, monkeypatch
):
    monkeypatch.setattr(_findings, "_WORK", 1)
    assert re.search(r"(?s)fewer\s+draws.* of 499 draws", analyze(uneven, ASKED)[1])
    assert as_json(uneven, f"{ASKED} --n-resamples 600")["second_opinion"]["n_resamples"] == 600


def test_replicate_weights_are_seen_among_columns_not_asked_for(as_json, tmp_path):
    rng = np.random.default_rng(1)
    data = pd.DataFrame({"g": np.arange(200) % 2, "w": rng.lognormal(5, 0.6, 200)})
    data[[f"q{i}" for i in range(20)]] = rng.integers(1, 6, (200, 20))
    data.to_csv(tmp_path / "battery.csv", index=False)
    for i in range(1, 17):
        data[f"r{i}"] = data.w * rng.choice([0.5, 1.5], 200)
    data.to_csv(tmp_path / "replicates.csv", index=False, sep=";", decimal=",")
    asked = "--outcome q19 --group g --weights w --n-resamples 19 --method signflip"
    assert as_json(tmp_path / "battery.csv", asked)["warning"] is None
    for command in ("analyze", "compare"):
        assert "'r1' to 'r16'" in as_json(tmp_path / "replicates.csv", asked, command)["warning"]


@pytest.fixture
def marital(tmp_path):
    frame = pd.DataFrame({"status": [1, 1, 2, 3, 9, 1, 3, 3, 3, 2], "sex": [1] * 5 + [2] * 5})
    labels = {"status": {1: "Married", 2: "Widowed", 3: "Single", 9: "Refused"}}
    path = tmp_path / "my survey.sav"
    pyreadstat.write_sav(frame.assign(age=range(20, 30)), str(path), variable_value_labels=labels)
    return path


def test_averaged_codes_come_with_a_command_for_shares_that_runs(analyze, marital, capsys):
    asked = "--outcome status --group sex --missing status=9 --where 'age<29' --method iid"
    text = analyze(marital, asked)[1]
    assert text.index("Difference") < text.index("Averaging the codes") < text.index("p-value")
    command = re.search("For shares +survperm (.*)", text)[1]
    assert "'" not in command
    assert main(shlex.split(command)) == 0
    assert re.search(r"status = Single +2 minus 1 +0\.500", capsys.readouterr().out)


def test_an_outcome_named_as_categorical_has_its_shares_tested(analyze, as_json, marital):
    asked = "--outcome status --group sex --missing 9 --categorical STATUS"
    for command in ("analyze", "compare"):
        table = as_json(marital, asked, command)["table"]
        assert [row["estimate"] for row in table] == pytest.approx([-0.3, -0.05, 0.35])
    assert "Leave out --ranks" in analyze(marital, f"{asked} --ranks")[2]
    assert "no direction" in analyze(marital, f"{asked} --alternative less")[2]


def test_plausible_values_are_not_sent_to_compare(as_json, write):
    path = write("\n".join(["PV1MATH,PV2MATH,g", *(f"{i},{i * 3 % 7},{i % 2}" for i in range(9))]))
    for command in ("analyze", "compare"):
        meaning = " ".join(as_json(path, "--outcome PV1MATH PV2MATH --group g", command)["meaning"])
        assert "pool the estimates" in meaning
        assert "survperm compare" not in meaning


def test_the_manual_s_recipe_pools_plausible_values(tmp_path, monkeypatch):
    manual = (Path(__file__).parents[2] / "docs" / "files.md").read_text(encoding="utf-8")
    recipe = re.search(r"(?s)## Plausible values.*?```python\n(.*?)```", manual)[1]
    monkeypatch.chdir(tmp_path)
    rng, row = np.random.default_rng(2), np.arange(240)
    data = pd.DataFrame({"female": row % 2, "JKREP": row // 6 % 2, "JKZONE": row // 12})
    data["TOTWGT"], score = rng.uniform(5, 20, 240), rng.normal(500, 60, 240)

    def pooled(shifts):
        scores = {f"ASMMAT{i}": score + shift * data.female for i, shift in enumerate(shifts, 1)}
        data.assign(**scores).to_csv("timss.csv", index=False)
        exec(recipe, found := {})
        return found["estimate"], found["error"], found["df"]

    design = {"weights": "TOTWGT", "clusters": "JKREP", "strata": "JKZONE"}
    one = permutation_test(data.assign(y=score), "y", "female", **design, n_resamples=1)
    assert pooled([0] * 5) == pytest.approx((one.estimate, one.standard_error, 20))
    # A shift moves an estimate and leaves its error. These have mean 1 and variance 10.
    estimate, error, df = pooled([-3, -1, 1, 3, 5])
    assert (estimate, error**2) == pytest.approx((one.estimate + 1, one.standard_error**2 + 12))
    assert df == pytest.approx(error**4 / (one.standard_error**4 / 20 + 12**2 / 4))


@pytest.mark.parametrize(
    "value",
    ["age>=20", "race!=4", "Don't know", "pay=$5 to $10", ",", r"C:\my data\a.csv", "50% & up"],
)
def test_a_quoted_value_is_the_same_to_both_shells(value):
    typed = quoted(value)
    assert subprocess.check_output(["sh", "-c", f"printf %s {typed}"], text=True) == value
    # cmd.exe takes only double quotes away, and acts on these characters outside them.
    assert typed.replace('"', "") == value
    assert not re.search(r"[\s<>&|^]", "".join(typed.split('"')[::2]))


@pytest.mark.parametrize("command", ["analyze", "compare", "lab", "fetch-ce", "check-paper"])
def test_no_help_quotes_with_single_quotes(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert not re.search(r"\s'\S", capsys.readouterr().out)
