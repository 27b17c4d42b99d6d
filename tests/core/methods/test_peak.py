from itertools import permutations, product

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from survperm import InputError, UnreliableTestWarning, permutation_test
from survperm.core import METHODS, fit_null_model

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")


def run(data, method="peak", **options):
    options = {"weights": "w", "clusters": "c", "n_resamples": 999, "rng": 4} | options
    return permutation_test(data, "y", "g", method=method, **options)


def every_peak_literally(data):
    eta = data.w * (data.y - np.average(data.y, weights=data.w))
    nus, remainders = zip(*((e.mean(), e - e.mean()) for _, e in eta.groupby(data.c)), strict=True)
    values = np.array(
        [
            np.concatenate([nu + np.array(e) for nu, e in zip(order, inside, strict=True)])
            for order in permutations(nus)
            for inside in product(*map(permutations, remainders))
        ]
    )
    one, zero = values @ data.g.to_numpy(), values @ (1 - data.g.to_numpy())
    return np.abs([one, zero, one + zero]).max(axis=0)


def clusters_of(sizes, counts):
    rng = np.random.default_rng(0)
    c = np.repeat(np.arange(len(sizes)), sizes)
    g = np.concatenate([np.arange(n) < k for n, k in zip(sizes, counts, strict=True)])
    y = rng.normal(size=len(sizes))[c] + rng.normal(size=len(c))
    return pd.DataFrame({"y": y, "g": g, "c": c, "w": rng.uniform(1, 2, len(c))})


def test_enumeration_matches_the_literal_construction(tiny):
    literal, null = every_peak_literally(tiny), run(tiny).null_distribution
    assert np.repeat(np.sort(null), len(literal) // len(null)) == pytest.approx(np.sort(literal))


# Group 1 has three counts in the clusters, then two, then one: each is drawn in its own way.
@pytest.mark.parametrize("g", ["00111100", "00101101", "01101101", "10000101"])
def test_random_draws_follow_the_enumeration(tiny, g):
    data = tiny.assign(g=list(map(int, g)))
    values, counts = np.unique(every_peak_literally(data).round(6), return_counts=True)
    runs = [run(data, n_resamples=17, rng=seed) for seed in range(120)]
    assert not runs[0].exact
    draws = np.concatenate([each.null_distribution for each in runs]).round(6)
    seen = (draws[:, None] == values).sum(axis=0)
    assert seen.sum() == len(draws)
    assert stats.chisquare(seen, counts / counts.sum() * len(draws)).pvalue > 0.001


@pytest.mark.parametrize(
    ("counts", "times"),
    [([0, 1, 2], 9), ([1, 1, 1], 9), ([0, 1, 0], 3), ([2, 1, 2], 40), ([0, 1, 0], 1500)],
)
def test_the_draws_are_those_of_pseudo(counts, times):
    data = clusters_of([2, 3, 6] * times, counts * times)
    m = 2100 if times < 100 else 50  # more than one batch, where that is quick
    ours, theirs = run(data, n_resamples=m), run(data, "pseudo", n_resamples=m)
    sample = ours._procedure.sample
    assert METHODS["peak"].linear(sample, fit_null_model(sample), m, 4).null[:, 0] == pytest.approx(
        theirs.null_distribution
    )
    assert ours.pvalue >= theirs.pvalue


def test_on_equal_clusters_it_is_pseudo():
    data = clusters_of([5] * 12, [0, 1, 2, 4] * 3)
    ours, theirs = run(data), run(data, "pseudo")
    assert ours.null_distribution == pytest.approx(np.abs(theirs.null_distribution))
    assert (ours.pvalue, ours.warning) == (theirs.pvalue, theirs.warning)


def test_it_does_not_matter_which_group_is_called_1(tiny):
    data = tiny.assign(g=[0, 0, 1, 0, 1, 0, 1, 1])
    assert run(data, "pseudo", levels=(1, 0)).pvalue != run(data, "pseudo").pvalue
    assert run(data, levels=(1, 0)).pvalue == run(data).pvalue


@pytest.mark.parametrize("levels", [(False, True), (True, False)])
def test_it_warns_of_unequal_clusters_even_where_group_1_is_even(levels):
    with pytest.warns(UnreliableTestWarning, match="too large"):
        run(clusters_of([4, 80] * 15, [2] * 30), levels=levels)


def test_it_has_no_direction(tiny):
    with pytest.raises(InputError, match="two-sided"):
        run(tiny, alternative="greater")


def test_the_interval_ends_where_the_test_starts_to_reject(survey):
    interval = run(survey).confidence_interval()
    for end, outwards in ((interval.low, -1e-5), (interval.high, 1e-5)):
        inside, outside = (end - outwards, end + outwards)
        assert run(survey.assign(y=survey.y - inside * survey.g)).pvalue > 0.05
        assert run(survey.assign(y=survey.y - outside * survey.g)).pvalue <= 0.05
