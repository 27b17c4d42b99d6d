import numpy as np
import pandas as pd
import pytest

from survperm import UnreliableTestWarning, compare, permutation_test
from survperm.io import load_nhanes


def survey(weight=1.0, share=0.5, rare=False):
    """Simulated: 40 clusters of 20 rows. `weight` and `share` may be given for each cluster."""
    rng = np.random.default_rng(3)
    c = np.arange(800) // 20
    g = rng.random(800) < np.broadcast_to(share, 40)[c]
    y = rng.normal(size=40)[c] + rng.normal(size=800)
    y = (np.arange(800) < 12) & ~g if rare else y
    return pd.DataFrame({"y": y, "g": g, "c": c, "w": np.broadcast_to(weight, 40)[c]})


def warning(data, **options):
    options = {"weights": "w", "clusters": "c", "method": "signflip", "n_resamples": 9} | options
    return permutation_test(data, "y", "g", **options).warning


LARGE = np.arange(40) < 8
WEIGHT, LEANING = np.where(LARGE, 12.0, 1), np.where(LARGE, 0.8, 0.2)
TROUBLES = {
    "group True lies, in effect, in only 3.0 clusters": survey(share=np.arange(40) < 3),
    "very unequal in weight .the largest holds 9%": survey(WEIGHT, LEANING),
    "skewed or rare.*`ranks=True`": survey(rare=True),
}


@pytest.mark.parametrize("reason", TROUBLES)
def test_each_reason_is_given_whatever_the_difference_and_the_units(reason):
    data = TROUBLES[reason]
    for changed in (data, data.assign(y=5 * data.g - 1e-3 * data.y, w=data.w * 1e4)):
        with pytest.warns(UnreliableTestWarning, match=reason) as caught:
            assert warning(changed) == str(caught[0].message)


def test_adaptive_warns_too():
    with pytest.warns(UnreliableTestWarning, match="only 3.0 clusters"):
        warning(survey(share=np.arange(40) < 3), method="adaptive")


@pytest.mark.filterwarnings("error")
def test_what_looks_alike_but_is_sound_gets_no_warning():
    assert warning(survey(share=LEANING)) is None
    assert warning(survey(WEIGHT)) is None  # the groups are dealt by person
    assert warning(survey(WEIGHT, LEANING).eval("s = c < 8"), strata="s") is None
    assert warning(survey(share=0.1).eval("y = 0.1 * g")) is None  # no residual but rounding
    assert warning(survey(rare=True).query("c < 5")) is None  # too few clusters to reject


@pytest.mark.filterwarnings("error")
def test_ranks_mend_a_skewed_outcome():
    data = survey(share=0.2).eval("y = exp(2 * y)")
    with pytest.warns(UnreliableTestWarning, match="skewed"):
        warning(data)
    assert warning(data, ranks=True) is None


@pytest.mark.filterwarnings("error")
def test_a_large_national_survey_gets_no_warning():
    data = load_nhanes().rename(columns={"HI_CHOL": "y", "RIAGENDR": "g"})
    assert warning(data, weights="WTMEC2YR", clusters="SDMVPSU", strata="SDMVSTRA") is None


def test_compare_warns_once_and_names_the_comparisons():
    data = survey().assign(rare=survey(rare=True).y, again=lambda d: 2 * d.rare)
    with pytest.warns(UnreliableTestWarning, match="In 'rare: .*skewed.*'again: ") as caught:
        result = compare(data, ["y", "rare", "again"], "g", clusters="c", n_resamples=9)
    assert [(each.filename, str(each.message)) for each in caught] == [(__file__, result.warning)]
    assert (result.table.warning != "").tolist() == [False, True, True]
    assert "!" in result.plot().get_supxlabel()
