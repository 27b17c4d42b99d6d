"""Replicate weights of each kind, built from a hidden design, and series that only look alike."""

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import hadamard

from survperm import UnreliableTestWarning, compare, permutation_test
from survperm.core.diagnostics import replicate_warning

N, R = 640, 32
ZONE, HALF = np.arange(N) // 20, np.arange(N) // 10 % 2 * 2 - 1
SIGNS = hadamard(R)[ZONE] * HALF[:, None]
RNG = np.random.default_rng(3)
FACTORS = {
    "half samples": 1 + SIGNS,
    "Fay": 1 + 0.5 * SIGNS,
    "successive differences": 1 + (SIGNS - np.roll(SIGNS, 10, axis=0)) / 8**0.5,
    "paired jackknife": 1 + (ZONE[:, None] == np.arange(R)) * HALF[:, None],
    "jackknife": (ZONE[:, None] != np.arange(R)) * R / (R - 1),
    "bootstrap": RNG.multinomial(64, np.full(64, 1 / 64), R).T[np.arange(N) // 10],
}
W = RNG.lognormal(6, 0.5, N)
LOOKALIKES = {
    "five points": RNG.integers(1, 6, (N, R)),
    "with a code for no answer": RNG.choice([1, 2, 3, 999], (N, R)),
    "thermometers": RNG.integers(0, 101, (N, R)),
    "ticks": RNG.integers(0, 2, (N, R)),
    "words": RNG.choice(["Agree", "Disagree"], (N, R)),
    "weighings": RNG.normal(70, 12, (N, 1)) + RNG.normal(0, 1, (N, R)),
    "copies of the weight": np.tile(W[:, None], R),
}


def survey(series, name, w=W):
    columns = pd.DataFrame(series, columns=[name.format(i + 1) for i in range(series.shape[1])])
    return columns.assign(y=np.arange(N) % 7, g=np.arange(N) % 2, w=w, c=ZONE)


@pytest.mark.parametrize("kind", FACTORS)
def test_each_kind_is_recognised(kind):
    weights = FACTORS[kind] * W[:, None]
    assert replicate_warning(survey(weights, "v{}x"), "w", None)  # by the values alone
    assert replicate_warning(survey((weights / 20).round(), "v{}", (W / 20).round()), "w", None)
    assert replicate_warning(survey(weights, "PWGTP{}"), None, None)
    assert replicate_warning(survey(FACTORS[kind], "repwt_{:02}"), "w", None)


@pytest.mark.parametrize("kind", LOOKALIKES)
@pytest.mark.parametrize("name", ["q{}", "weight{}", "repwt{}"])
def test_a_battery_is_not_taken_for_them_whatever_its_name(kind, name):
    for weights in ("w", None):
        assert not replicate_warning(survey(LOOKALIKES[kind], name), weights, None)


def test_nor_are_answers_or_amounts_as_large_as_the_weights():
    assert not replicate_warning(survey(LOOKALIKES["five points"], "q{}", w=3.0), "w", None)
    assert not replicate_warning(
        survey(RNG.permuted(np.tile(W, (R, 1)), axis=1).T, "pay{}"), "w", None
    )
    nearly_equal = RNG.uniform(0.97, 1.03, N)
    scores = RNG.normal(1, 0.3, (N, R))
    assert not replicate_warning(survey(scores, "score{}", nearly_equal), "w", None)


@pytest.mark.parametrize("test", [permutation_test, compare])
def test_both_functions_warn_unless_clusters_are_given(test):
    data = survey(FACTORS["Fay"] * W[:, None], "BRRWT{}")
    with pytest.warns(UnreliableTestWarning, match="too small.*'BRRWT1' to 'BRRWT32'.*svrepdesign"):
        result = test(data, "y", "g", weights="w", n_resamples=9)
    assert result.warning.kind == "replicate weights"
    assert not replicate_warning(data, "w", "c")
