from itertools import permutations, product

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from survperm import (
    InputError,
    cluster_effects,
    null_moments,
    permutation_test,
    pseudo_values,
    weighted_residuals,
)

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")


def every_psi_literally(data):
    """Section 2.3 word for word: every order of the effects, and of each cluster's remainders."""
    eta = data.w * (data.y - np.average(data.y, weights=data.w))
    parts = [(e.mean(), (e - e.mean()).tolist(), data.g[e.index]) for _, e in eta.groupby(data.c)]
    nus, remainders, labels = zip(*parts, strict=True)
    return np.array(
        [
            sum((nu + np.array(e)) @ g for nu, e, g in zip(order, inside, labels, strict=True))
            for order in permutations(nus)
            for inside in product(*map(permutations, remainders))
        ]
    )


def test_enumeration_matches_the_literal_construction(tiny):
    literal = every_psi_literally(tiny)
    result = permutation_test(tiny, "y", "g", weights="w", clusters="c")
    repeats = len(literal) // result.n_resamples
    assert np.repeat(np.sort(result.null_distribution), repeats) == pytest.approx(np.sort(literal))
    exact = null_moments(weighted_residuals(tiny, "y", weights="w"), tiny.g, tiny.c)
    assert (exact.mean, exact.variance) == pytest.approx((literal.mean(), literal.var()))
    assert (exact.mean, exact.variance) == pytest.approx((-2.296296, 53.444873), abs=1e-6)


@pytest.mark.parametrize("g", [[0, 0, 1, 0, 1, 1, 0, 1], [0, 0, 1, 1, 1, 1, 0, 0]])
def test_random_draws_follow_the_enumeration(tiny, g):
    data = tiny.assign(g=g)
    values, counts = np.unique(every_psi_literally(data).round(6), return_counts=True)
    runs = [
        permutation_test(data, "y", "g", weights="w", clusters="c", n_resamples=17, rng=seed)
        for seed in range(300)
    ]
    assert not runs[0].exact
    draws = np.concatenate([run.null_distribution for run in runs]).round(6)
    seen = (draws[:, None] == values).sum(axis=0)
    assert seen.sum() == len(draws)
    assert stats.chisquare(seen, counts / counts.sum() * len(draws)).pvalue > 0.001


def test_fast_draws_match_pseudo_values_and_the_moments(survey):
    survey = survey.sample(frac=1, random_state=0).assign(c=lambda d: d.c % 7)
    eta = weighted_residuals(survey, "y", weights="w", covariates=["x"])
    literal = [pseudo_values(eta, survey.c, rng=seed).values @ survey.g for seed in range(1500)]
    fast = permutation_test(
        survey, "y", "g", weights="w", clusters="c", covariates=["x"], n_resamples=40_000, rng=1
    ).null_distribution
    assert stats.ks_2samp(literal, fast).pvalue > 0.001
    exact = null_moments(eta, survey.g, survey.c)
    assert abs(fast.mean() - exact.mean) < 4 * exact.sd / np.sqrt(len(fast))
    assert fast.std() == pytest.approx(exact.sd, rel=0.015)


def test_pseudo_values_report_the_permutations_used(survey):
    survey = survey.sample(frac=1, random_state=0)
    effects = cluster_effects(survey.y, survey.c)
    shuffled = pseudo_values(survey.y, survey.c, rng=3)
    assert effects.nu == pytest.approx(survey.groupby("c").y.mean()[effects.labels].to_numpy())
    assert sorted(shuffled.row_order) == list(range(len(survey)))
    assert (effects.cluster[shuffled.row_order] == effects.cluster).all()
    means = pd.Series(shuffled.values).groupby(effects.cluster).mean()
    assert means.to_numpy() == pytest.approx(effects.nu[shuffled.cluster_order])


def test_residuals_solve_the_estimating_equation(survey):
    survey.loc[3, "x"] = np.nan
    eta = weighted_residuals(survey, "y", weights="w", covariates=["x", "kind"])
    assert eta.index[eta.isna()].tolist() == [3]
    assert (eta * survey.x).sum() == pytest.approx(0, abs=1e-9)
    assert eta.groupby(survey.kind).sum().to_numpy() == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cluster_effects([1, 2], ["a"]), "one value for each of 2 rows"),
        (lambda: cluster_effects([1, np.nan], ["a", "b"]), "missing value"),
        (lambda: pseudo_values([1, 2], ["a", None]), "missing cluster"),
        (lambda: null_moments([1, 2], [1, 2], ["a", "b"]), "Use 0 and 1"),
    ],
)
def test_the_steps_refuse_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_iid_agrees_with_scipy():
    y = np.random.default_rng(0).exponential(size=11)
    data = pd.DataFrame({"y": y, "g": np.arange(11) < 4})
    for alternative in ("less", "greater"):
        ours = permutation_test(data, "y", "g", method="iid", alternative=alternative)
        theirs = stats.permutation_test(
            (y[:4], y[4:]), lambda a, b: a.mean() - b.mean(), alternative=alternative
        )
        assert (ours.statistic, ours.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue))
