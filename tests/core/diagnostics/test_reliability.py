import numpy as np
import pandas as pd
import pytest

from survperm import UnreliableTestWarning, permutation_test


def sample(seed, sizes, spread=1):
    rng = np.random.default_rng(seed)
    c = np.repeat(np.arange(len(sizes)), sizes)
    g = rng.random(len(c)) < 0.2
    y = rng.normal(size=len(sizes))[c] / 2 + rng.normal(size=len(c)) * np.where(g, spread, 1)
    return pd.DataFrame({"y": y, "g": g, "c": c})


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (sample(0, [3, 80] * 15), "too large"),
        (sample(0, [15] * 100, spread=4).eval("y = y + g"), "too small"),
    ],
)
def test_the_warning_gives_the_reason_and_the_remedy(data, reason):
    with pytest.warns(UnreliableTestWarning, match=f"{reason}.*studentized") as caught:
        result = permutation_test(data, "y", "g", clusters="c", n_resamples=99, rng=1)
    assert caught[0].filename == __file__
    assert result.warning == str(caught[0].message)
    assert "Warning" in str(result)
    assert reason in result._repr_html_()


@pytest.mark.parametrize(("weight", "spread", "reason"), [(0.1, 1, "large"), (1, 4, "small")])
def test_the_warning_blames_no_clusters_where_there_are_none(weight, spread, reason):
    data = sample(0, [15] * 100, spread).eval("y = y + g")
    data["w"] = np.where(data.g, weight, 1)
    with pytest.warns(UnreliableTestWarning, match=f"{reason}.*weight"):
        alone = permutation_test(data, "y", "g", weights="w", n_resamples=99, rng=1)
    with pytest.warns(UnreliableTestWarning, match=f"{reason}.*cluster"):
        permutation_test(data, "y", "g", weights="w", clusters="c", n_resamples=99, rng=1)
    assert "cluster" not in alone.warning


@pytest.mark.filterwarnings("error")
def test_no_warning_for_equal_clusters_or_other_methods():
    assert permutation_test(sample(0, [15] * 30), "y", "g", clusters="c").warning is None
    unequal = sample(0, [3, 80] * 15)
    assert permutation_test(unequal, "y", "g", clusters="c", method="signflip").warning is None
