"""The fast path is held to the paper's test as printed."""

import inspect
import re

import numpy as np
import pytest
from scipy import stats

from survperm import null_moments, permutation_test, weighted_residuals
from survperm.core import by_hand

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")


def both_ways(data, covariates, m):
    x = np.column_stack([np.ones(len(data)), data[covariates]]).astype(float)
    y, g, w, c = (data[name].to_numpy() for name in "ygwc")
    slow = by_hand.pseudo_permutation_test(y, g, x, w, c, m, np.random.default_rng(1))
    design = {"weights": "w", "clusters": "c", "covariates": covariates}
    return slow, permutation_test(data, "y", "g", **design, n_resamples=40_000, rng=2)


def test_with_unequal_weights_and_a_covariate_the_fast_draws_are_those_by_hand(survey):
    (psi, draws, p), fast = both_ways(survey, ["x"], 3000)
    assert fast.statistic == pytest.approx(psi)
    assert stats.ks_2samp(draws, fast.null_distribution).pvalue > 0.001
    assert 0.02 < p < 0.98
    assert fast.pvalue == pytest.approx(p, abs=4 * np.sqrt(p * (1 - p) / len(draws)))
    exact = null_moments(
        weighted_residuals(survey, "y", weights="w", covariates=["x"]), survey.g, survey.c
    )
    assert draws.std() == pytest.approx(exact.sd, rel=0.05)


def test_the_arrangements_that_are_listed_are_those_reached_by_hand(tiny):
    (psi, draws, p), fast = both_ways(tiny.assign(x=[0, 1, 1, 2, 0, 3, 1, 0]), ["x"], 3000)
    assert fast.exact and fast.statistic == pytest.approx(psi)
    values, counts = np.unique(fast.null_distribution.round(8), return_counts=True)
    seen = (draws.round(8)[:, None] == values).sum(axis=0)
    assert seen.sum() == len(draws)
    assert stats.chisquare(seen, counts / counts.sum() * len(draws)).pvalue > 0.001
    assert p == seen[np.abs(values) >= round(abs(psi), 8)].sum() / len(draws)


def test_it_stays_short_and_names_the_equations_that_it_computes():
    source = inspect.getsource(by_hand)
    assert len(source.splitlines()) <= 100
    assert re.findall(r"^(?:import|from) \w+", source, re.MULTILINE) == ["import numpy"]
    named = re.findall(r"# Equations? (\d+(?: \w+ \d+)?):", source)
    assert named == ["5 and 6", "7", "13", "9 to 11", "8", "12"]
