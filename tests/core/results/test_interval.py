import numpy as np
import pandas as pd
import pytest

from survperm import InputError, permutation_test

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")


def run(data, shift=0, **options):
    design = {"weights": "w", "clusters": "c", "n_resamples": 999, "rng": 4}
    return permutation_test(data.assign(y=data.y - shift * data.g), "y", "g", **design | options)


@pytest.mark.parametrize(("level", "alpha"), [(0.95, 0.05), (0.8, 0.2)])
def test_the_ends_are_where_the_test_starts_to_reject(survey, method, level, alpha):
    options = {"method": method, "strata": "s", "covariates": ["x"]}
    result = run(survey, **options)
    interval = result.confidence_interval(level)
    assert interval.low < result.estimate < interval.high
    nudge = 1e-5 * (interval.high - interval.low)
    for end, outwards in ((interval.low, -nudge), (interval.high, nudge)):
        assert run(survey, end - outwards, **options).pvalue > alpha
        assert run(survey, end + outwards, **options).pvalue <= alpha


def test_the_interval_moves_with_a_large_effect(survey, method):
    near, far = (run(survey, shift, method=method).confidence_interval() for shift in (0, -500))
    assert (far.low - 500, far.high - 500) == pytest.approx((near.low, near.high), abs=1e-4)


def test_a_one_sided_test_gives_a_half_line(survey, method):
    options = {"method": method, "alternative": "greater"}
    interval = run(survey, **options).confidence_interval()
    assert interval.high == np.inf
    below, above = (run(survey, interval.low + d, **options).pvalue for d in (-1e-4, 1e-4))
    assert below <= 0.05 < above


def test_an_unbounded_interval_says_so(tiny):
    interval = run(tiny, method="signflip").confidence_interval()
    assert (interval.low, interval.high, interval.bounded) == (-np.inf, np.inf, False)
    assert "unbounded" in str(interval)


def test_a_constant_outcome_gives_a_point(survey, method):
    interval = run(survey.assign(y=2.0), method=method).confidence_interval()
    assert (interval.low, interval.high) == pytest.approx((0, 0), abs=1e-6)


def test_coverage(method):
    rng = np.random.default_rng(0)
    c = np.arange(120) // 6
    covered = []
    for seed in range(100):
        g = rng.integers(2, size=120)
        y = 0.5 * g + rng.normal(size=20)[c] / 2 + rng.normal(size=120)
        data = pd.DataFrame({"y": y, "g": g, "c": c, "w": 1})
        interval = run(data, method=method, n_resamples=99, rng=seed).confidence_interval(0.8)
        covered.append(interval.low <= 0.5 <= interval.high)
    assert np.mean(covered) == pytest.approx(0.8, abs=0.12)  # three standard errors


@pytest.mark.parametrize("level", [0, 1, 95, np.nan, "0.95"])
def test_a_bad_level_is_refused(tiny, level):
    with pytest.raises(InputError, match="between 0 and 1"):
        run(tiny).confidence_interval(level)


def test_an_end_that_falls_on_0_agrees_with_the_p_value():
    row = np.arange(60)
    data = pd.DataFrame({"y": row % 7 + row % 2, "g": row % 2})
    result = permutation_test(data, "y", "g", rng=1)
    assert result.pvalue > 0.05
    assert result.confidence_interval().low == 0
