"""Every release's names, arguments, flags and JSON remain. More may be added."""

import inspect
import json
import re
from base64 import b64decode
from pkgutil import resolve_name

import numpy as np
import pytest

import survperm
from survperm import course, io, paper
from survperm.cli import main

DESIGN = {"weights": "WTMEC2YR", "clusters": "SDMVPSU", "strata": "SDMVSTRA"}
FLAGS = [word for job, name in DESIGN.items() for word in (f"--{job}", name)]


@pytest.fixture(scope="module")
def ledger():
    return paper.check_paper()


def test_names_remain_and_functions_take_their_old_arguments(released):
    for name, old in released["api"]["names"].items():
        found = resolve_name(name)
        if old is None:
            continue
        parameters = inspect.signature(found).parameters.values()
        new = {f"{p.kind.name} {p.replace(annotation=p.empty)}": p for p in parameters}
        assert set(old) <= set(new), name
        positional = [each for each in old if each.startswith("POSITIONAL")]
        assert list(new)[: len(positional)] == positional, name
        assert all(p.default is not p.empty for each, p in new.items() if each not in old), name


def test_results_keep_their_attributes(released, ledger):
    people = io.load_nhanes()
    result = survperm.permutation_test(people, "HI_CHOL", "RIAGENDR", method="iid", n_resamples=99)
    results = {
        "result": result,
        "interval": result.confidence_interval(),
        "comparisons": survperm.compare(people, "HI_CHOL", "race", n_resamples=9),
        "effects": survperm.cluster_effects([1, 2], [0, 1]),
        "pseudo_values": survperm.pseudo_values([1, 2], [0, 1]),
        "moments": survperm.null_moments([1, 2], [0, 1], [0, 1]),
        "survey": io.read_survey(io.nhanes_path()),
        "ledger": ledger,
        "ledger_row": ledger.rows[0],
        "finding": ledger.findings[0],
        "ce_test": paper.ce_test("income", n_resamples=9),
        "feedback": course.check("1.1", 0.1),
    }
    for kind, attributes in released["api"]["attributes"].items():
        assert set(attributes) <= set(dir(results[kind])), kind


def test_tables_keep_their_columns(released):
    for name, columns in released["api"]["tables"].items():
        assert set(columns) <= set(getattr(paper, name)().columns), name


def test_commands_keep_their_flags(released, capsys):
    for command, flags in released["api"]["flags"].items():
        with pytest.raises(SystemExit):
            main([command, "--help"])
        assert set(flags) <= set(re.findall(r"--[\w-]+", capsys.readouterr().out)), command


def controls_of(widget):
    if hasattr(widget, "options"):
        yield [value for _, value in widget.options]
    for child in getattr(widget, "children", ()):
        yield from controls_of(child)


def test_explorers_offer_every_setting_that_they_did_and_draw_the_last(edition_2):
    """The second edition's settings include the first's. Its lessons draw the starting ones."""
    for name, settings in edition_2["api"]["explorers"].items():
        explorer = course.explore(name, **{key: values[-1] for key, values in settings.items()})
        assert b64decode(explorer._repr_mimebundle_()["image/png"])[1:4] == b"PNG"
        offered = list(controls_of(explorer))
        for key, values in settings.items():
            assert any(set(values) <= set(options) for options in offered), (name, key)


@pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
def test_a_seed_gives_the_p_value_that_it_gave(edition_2):
    if np.__version__ != edition_2["pvalues"]["numpy"]:
        pytest.skip("NumPy does not promise the same random numbers in another version")
    people = io.load_nhanes()
    cases = [{"subset": people.race == 3}, {"subset": people.race == 1, "covariates": ["agecat"]}]
    for method, pvalues in edition_2["pvalues"]["methods"].items():
        options = DESIGN | {"method": method, "n_resamples": 2999, "rng": 7}
        for case, pvalue in zip(cases, pvalues, strict=True):
            result = survperm.permutation_test(people, "HI_CHOL", "RIAGENDR", **options, **case)
            assert result.pvalue == pvalue, method


def test_analyze_keeps_its_keys_and_its_answer(released, capsys):
    options = "--outcome HI_CHOL --group RIAGENDR --seed 1 --json"
    assert main(["analyze", str(io.nhanes_path()), *options.split(), *FLAGS]) == 0
    old, new = released["analyze"], json.loads(capsys.readouterr().out)
    assert {key: type(new.get(key)) for key in old} == {key: type(old[key]) for key in old}
    assert set(old["confidence_interval"]) <= set(new["confidence_interval"])
    for key in ("estimate", "statistic", "means", "levels", "n_used", "n_clusters", "left_out"):
        assert new[key] == pytest.approx(old[key])


def test_compare_keeps_its_keys_and_its_answer(edition_2, capsys):
    options = "--outcome HI_CHOL --group race --levels 1 2 3 --seed 1 --json"
    assert main(["compare", str(io.nhanes_path()), *options.split(), *FLAGS]) == 0
    old, new = edition_2["compare"], json.loads(capsys.readouterr().out)
    assert {key: type(new.get(key)) for key in old} == {key: type(old[key]) for key in old}
    is_pinned = np.__version__ == edition_2["pvalues"]["numpy"]
    drawn = () if is_pinned else ("low", "high", "pvalue", "adjusted_pvalue")
    for was, now in zip(old["table"], new["table"], strict=True):
        assert set(was) <= set(now)
        assert all(now[key] == pytest.approx(was[key]) for key in was if key not in drawn)


def test_check_paper_keeps_its_keys_and_row_ids(released, capsys):
    assert main(["check-paper", "--json"]) == 0
    rows = json.loads(capsys.readouterr().out)
    assert all(set(released["check_paper"]["keys"]) <= set(row) for row in rows)
    assert set(released["check_paper"]["ids"]) <= {row["id"] for row in rows}
