"""Each stored study is what its seed gives: a part of each is rerun."""

from itertools import combinations, permutations, product

import numpy as np
import pandas as pd
import pytest

from survperm import paper
from survperm.paper import _rebuild
from survperm.paper.studies import _stored, paper_samples, run_case
from survperm.paper.studies._allocations import iid_peak, run_allocation
from survperm.paper.studies._bound import run_bound
from survperm.paper.studies._limits import run_intervals, run_setting
from survperm.paper.studies._proposition import run_growth, shuffle_twice
from survperm.paper.studies._settings import SETTINGS
from survperm.paper.studies._simulations import (
    PAPER_SCENARIOS,
    Scenario,
    run_on_population,
    run_scenario,
)
from survperm.paper.studies._statistic import N_TRUE_BETA, true_beta


def assert_stored(fresh, stored):
    pd.testing.assert_frame_equal(
        fresh.reset_index(drop=True),
        stored.reset_index(drop=True),
        check_dtype=False,
        rtol=1e-5,
        obj="a stored study (rebuild it with python -m survperm.paper._rebuild)",
    )


def test_paper_study():
    fresh = pd.concat(run_scenario(each, n_samples=4, workers=1) for each in PAPER_SCENARIOS)
    assert_stored(fresh, paper.paper_study().query("sample < 4"))


def test_paper_samples():
    assert_stored(paper_samples(recompute=True).astype({"quarter": float}), paper_samples())


def test_population_spread():
    stored = paper.population_spread().query("scenario == 'srs20_A_null' and population == 5")
    assert_stored(run_on_population(Scenario("srs20", "A"), 5, workers=1), stored)


def test_limits_study():
    setting, methods = SETTINGS["Unequal sizes, C"], ["pseudo", "signflip", "peak"]
    stored = paper.limits_study().query("scenario == @setting.name and method in @methods")
    assert_stored(run_setting(setting, methods, workers=1), stored)


@pytest.mark.parametrize("name", SETTINGS)
def test_peak_is_stored_wherever_the_clusters_are_unequal(name):
    sizes = SETTINGS[name].draw(0, np.random.default_rng(1)).psu.value_counts()
    stored = paper.limits_study().query("scenario == @name").method.unique().tolist()
    assert stored == list(SETTINGS[name].methods)
    assert ("peak" in stored) == (sizes.nunique() > 1)


def test_interval_study():
    stored = paper.interval_study().query("scenario == 'Label B' and method == 'signflip'")
    assert_stored(run_intervals(SETTINGS["Label B"], "signflip"), stored)


def test_proposition_study():
    stored = paper.proposition_study().query("label == 'even' and cluster_size == 10")
    assert_stored(run_growth("even", 10), stored)


def test_bound_study():
    setting = ("one", "skewed", "unequal", 2)
    stored = paper.bound_study().set_index(["label", "errors", "sizes", "smallest"])
    assert_stored(run_bound(*setting), stored.loc[[setting]].reset_index())


def test_the_bound_holds_everywhere_and_could_not_be_halved():
    study = paper.bound_study()
    assert (study.pvalue_gap <= study.disagreement).all()
    assert 0.5 < (study.disagreement / study.bound).max() < 1


def test_shuffling_twice_gives_the_pairs_of_the_literal_construction():
    rng = np.random.default_rng(1)
    nu, errors, counts = rng.normal(size=3), [rng.normal(size=n) for n in (2, 3, 1)], [1, 2, 0]
    bars = nu + [each.mean() for each in errors]
    literal = set()
    for order, *moved in product(permutations(range(3)), *map(permutations, errors)):
        true = estimated = 0
        for source, home, k in zip(order, map(np.array, moved), counts, strict=True):
            true += (nu[source] + home)[:k].sum()
            estimated += (bars[source] + home - home.mean())[:k].sum()
        literal.add((round(true, 6), round(estimated, 6)))
    drawn = shuffle_twice(
        nu, np.concatenate(errors), np.array([2, 3, 1]), np.array(counts), 999, rng
    )
    assert set(zip(*np.round(drawn, 6), strict=True)) == literal


def test_statistic_study():
    stored = paper.statistic_study().query("scenario == 'Group 1 in small clusters'")
    fresh = run_case("Group 1 in small clusters", 0.0, [true_beta], N_TRUE_BETA, workers=1)
    assert_stored(fresh, stored.query("method == 'true_beta'"))


def test_statistic_study_agrees_with_limits_study_and_omits_no_failure():
    study, limits = paper.statistic_study(), paper.limits_study()
    both = study.merge(limits, on=["scenario", "delta", "method"])
    assert set(both.method) == {"pseudo", "studentized"}
    assert both.rate_x.tolist() == both.rate_y.tolist()
    sizes = limits.query("method in ['pseudo', 'studentized'] and delta == 0")
    failing = sizes[~sizes.rate.between(0.025, 0.075)]
    assert set(study.scenario[study.family == "failure"]) == set(failing.scenario)


def test_allocation_study():
    stored = paper.allocation_study().query(
        "allocation == '8, 13, 17, 22' and method == 'iid_peak'"
    )
    assert_stored(run_allocation(7, [iid_peak], workers=1), stored)


def test_iid_peak_agrees_with_listing_every_shuffle():
    y, weight = np.array([1, 3, 8, 6, 7, 12, 2, 4]), [3, 2, 1, 1, 1, 1, 3, 2]
    sample = pd.DataFrame({"y": y, "weight": weight, "g": [0, 0, 1, 1, 0, 1, 0, 1]})
    residuals = y - np.average(y, weights=weight)

    def peak(rows):
        one, total = residuals[list(rows)].sum(), residuals.sum()
        return max(abs(one), abs(total - one), abs(total))

    observed, rng = peak([2, 3, 5, 7]), np.random.default_rng(1)
    exact = np.mean([peak(rows) >= observed - 1e-9 for rows in combinations(range(8), 4)])
    found = np.mean([iid_peak(sample, rng) for _ in range(50)], axis=0)
    assert found == pytest.approx([observed, exact], abs=0.015)


def test_remainder_has_the_variance_that_algebra_gives():
    # E R² = 2 (C - 1) var(k) σε² / n, and k is uniform on three values.
    for row in paper.proposition_study().query("label == 'even'").itertuples():
        expected = 2 * 19 * (2 / 3) * 0.25 / row.cluster_size
        assert abs(row.r_variance - expected) < 3.5 * row.r_variance_se


@pytest.mark.parametrize("name", [name for name, each in SETTINGS.items() if each.delta])
def test_taking_away_the_effect_leaves_the_null_sample(name):
    # The stored coverage rests on this.
    setting = SETTINGS[name]
    null, shifted = (setting.draw(d, np.random.default_rng(1)) for d in (0, setting.delta))
    np.testing.assert_allclose(shifted.y - setting.delta * (shifted.g - 0.5), null.y, atol=1e-12)
    assert shifted[["g", "weight", "psu"]].equals(null[["g", "weight", "psu"]])


@pytest.mark.parametrize("name", [name for name, s in SETTINGS.items() if s.family == "beyond"])
def test_group_means_are_equal_where_the_null_is_said_to_hold(name):
    setting, rng = SETTINGS[name], np.random.default_rng(1)
    samples = [setting.draw(0, rng).assign(sample=number) for number in range(100)]
    rows = pd.concat(samples, ignore_index=True)
    y = rows.y - rows.get("x", 0)
    # Each sample's share in the pooled difference, which gives that difference's error.
    share = (y - y.mean()) * (rows.g - rows.g.mean())
    shares = share.groupby(rows["sample"]).sum()
    assert abs(shares.mean()) < 3.5 * shares.sem()


def test_rebuild_writes_what_is_read_back(tmp_path, monkeypatch, capsys):
    table = paper.paper_study().head(20)
    monkeypatch.setattr(
        paper.studies, "paper_study", lambda recompute: table if recompute else None
    )
    _rebuild.main(["paper_study", "--into", str(tmp_path)])
    assert "from seed 1" in capsys.readouterr().out
    assert [path.name for path in tmp_path.iterdir()] == ["paper_study.csv.gz"]
    monkeypatch.setattr(_stored, "DATA", tmp_path)
    assert_stored(_stored.read("paper_study"), table)
    with pytest.raises(SystemExit):
        _rebuild.main(["paper_stdy"])
    assert "Did you mean 'paper_study'" in capsys.readouterr().err
