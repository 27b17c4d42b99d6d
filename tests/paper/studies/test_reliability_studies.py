"""The studies of docs/reliability.md: a part of each is rerun, and their nulls are true."""

import numpy as np
import pandas as pd
import pytest

from survperm import paper, permutation_test
from survperm.core import RECOMMENDED
from survperm.paper.studies import _choice, _comparisons, _ranks, _signflip
from survperm.paper.studies._school_samples import (
    Design,
    rejections,
    samples,
    schools,
    values,
    with_equal_means,
)
from tools._reliability_tables import rivals


def assert_among(fresh, stored, keys):
    found = fresh[keys].merge(stored)[fresh.columns]
    pd.testing.assert_frame_equal(fresh, found, check_dtype=False, rtol=1e-5)


def test_the_signflip_study_holds_every_scenario():
    stored = paper.signflip_study().iloc[:, :4].to_numpy().tolist()
    assert stored == [list(map(str, each)) for each in _signflip.scenarios()]


def test_signflip_study():
    # Each of the warning's three signs is met in some of these samples.
    fresh = _signflip.run_scenario("held out", "enrolment", "level == 'M'", Design("equal", 20, 10))
    assert_among(fresh, paper.signflip_study(), ["outcome", "group", "design"])


def test_choice_study():
    stored, keys = paper.choice_study(), ["outcome", "group", "design", "covariate"]
    listed = [[e.outcome, e.group, str(e.design), e.covariate] for e in _choice.scenarios()]
    assert stored[keys].to_numpy().tolist()[::3] == listed
    scenario = next(each for each in _choice.scenarios() if each.covariate == "strata")
    assert_among(_choice.run_choice(scenario), stored, [*keys, "method"])


def test_the_recommended_test_is_the_one_that_the_rule_picks():
    """Unless it is unsound more often, or loses five points of power where both are sound."""
    table = rivals()
    unsound = table["size"][["studentized", "signflip"]] > 0.075
    power = table["power"][~unsound.any(axis=1).to_numpy()].mean()
    is_worse = unsound.studentized.sum() > unsound.signflip.sum()
    is_weaker = power.studentized < power.signflip - 0.05
    picked = "signflip" if is_worse or is_weaker else "studentized"
    assert picked == RECOMMENDED


@pytest.mark.parametrize("design", [Design("by size", 30, 10, True), Design("equal", 600, None)])
def test_paired_strata_and_whole_districts_recover_the_population_s_mean(design):
    rng, score = np.random.default_rng(1), schools().score.to_numpy()
    rows, weight, _ = map(np.concatenate, zip(*(design.draw(rng) for _ in range(200)), strict=True))
    assert np.average(score[rows], weights=weight) == pytest.approx(score.mean(), abs=4)


def test_ranks_study():
    fresh = _ranks.run_ranks("enrolment", "meals > 75", "ranks")
    assert_among(fresh, paper.ranks_study(), ["outcome", "group", "test"])


def test_compare_study():
    fresh = _comparisons.run_comparisons("4 groups")
    assert_among(fresh, paper.compare_study(), ["scenario", "adjustment"])


@pytest.mark.parametrize("chances", ["equal", "by root size", "by size"])
def test_the_weights_recover_the_population_s_mean(chances):
    rows, weight, _ = Design(chances, 400_000, 1).draw(np.random.default_rng(1))
    score = schools().score.to_numpy()
    assert np.average(score[rows], weights=weight) == pytest.approx(score.mean(), abs=3)


def test_each_null_holds_in_the_population():
    y, g = values("enrolment"), values("level == 'H'") > 0
    levelled = with_equal_means(y, g)
    assert levelled[g].mean() == pytest.approx(levelled[~g].mean(), abs=1e-9)
    even = _ranks._with_even_chances(y, g)
    assert np.sign(np.subtract.outer(even[g], even[~g])).mean() == pytest.approx(0, abs=1e-3)


@pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
def test_the_study_s_short_cut_is_the_public_test():
    y, g, seen = values("score"), values("level == 'H'") > 0, set()
    for sample in samples(y, g, Design("equal", 20, 10), 40, np.random.default_rng(1)):
        rows = pd.DataFrame({"y": sample.y, "g": sample.g, "w": sample.w, "c": sample.cluster})
        result = permutation_test(
            rows, "y", "g", weights="w", clusters="c", method="signflip", n_resamples=399, rng=1
        )
        rejected, warned = rejections(sample, 1, methods=["signflip"])
        seen.add(found := (rejected.item(), warned))
        assert found == (result.pvalue <= 0.05, result.warning is not None)
        gained = rows.assign(y=rows.y + 60 * rows.g)
        options = {"weights": "w", "clusters": "c", "n_resamples": 399, "rng": 1}
        mended = permutation_test(gained, "y", "g", method="studentized", **options)
        assert rejections(sample, 1, [0, 60])[0][0, 1] == (mended.pvalue <= 0.05)
    assert len(seen) >= 3


def test_holm():
    found = _comparisons.holm(np.array([0.04, 0.01, 0.03, 0.005]))
    assert found.tolist() == pytest.approx([0.06, 0.03, 0.06, 0.02])
