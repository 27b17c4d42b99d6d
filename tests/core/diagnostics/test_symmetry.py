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
# Each cluster has a case, so the scores look tame, but none falls in the small group.
NO_CASE = survey(share=0.05).assign(y=lambda d: (d.index % 16 == 0) & ~d.g)
TROUBLES = {
    "group True lies, in effect, in only 3.0 clusters": survey(share=np.arange(40) < 3),
    "very unequal in weight .the largest holds 9%": survey(WEIGHT, LEANING),
    "skewed or rare.*`ranks=True`": survey(rare=True),
    "in group True the outcome does not vary at all": NO_CASE,
    "in group True the outcome varies only 0.0.* times": NO_CASE.eval("y = 7 * y + sin(c) / 10"),
}


@pytest.mark.parametrize("reason", TROUBLES)
def test_each_reason_is_given_whatever_the_difference_and_the_units(reason):
    data = TROUBLES[reason]
    for changed in (data, data.assign(y=5 * data.g - 1e-3 * data.y, w=data.w * 1e4)):
        with pytest.warns(UnreliableTestWarning, match=reason) as caught:
            assert warning(changed) == str(caught[0].message)


@pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
@pytest.mark.parametrize("method", ["studentized", "signflip"])
def test_a_small_group_that_met_no_case_is_warned_of_beside_a_covariate_too(method):
    data = NO_CASE.eval("x = sin(c)")
    for covariates in ([], ["x"]):
        result = permutation_test(
            data, "y", "g", clusters="c", covariates=covariates, method=method, rng=1
        )
        assert result.pvalue < 0.05
        assert result.warning.startswith("This p-value may be too small: in group True")


@pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
@pytest.mark.parametrize("method", ["pseudo", "studentized", "signflip"])
def test_a_large_p_is_not_called_too_small(method):
    data = survey(share=np.arange(40) < 3).eval("y = y * (1 + 9 * g)")
    data["y"] -= data.groupby("g").y.transform("mean")
    result = permutation_test(data, "y", "g", clusters="c", method=method, n_resamples=99)
    assert result.pvalue > 0.9
    assert "unreliable" in result.warning and "too small" not in result.warning


@pytest.mark.filterwarnings("error")
def test_pairs_of_whole_clusters_with_their_strata_as_covariates_have_no_standard_error():
    pairs = survey(share=np.arange(40) % 2).assign(s=lambda d: (d.c // 2).astype(str))
    with pytest.warns(UnreliableTestWarning, match="strata are among the covariates"):
        result = permutation_test(
            pairs, "y", "g", clusters="c", strata="s", covariates=["s"], method="signflip", rng=1
        )
    assert result.standard_error == pytest.approx(0, abs=1e-6) and result.pvalue < 0.01
    assert warning(pairs, strata="s") is None
    assert warning(pairs.eval("x = sin(c)"), strata="s", covariates=["x"]) is None
    assert warning(pairs.assign(g=survey().g), strata="s", covariates=["s"]) is None


def test_adaptive_warns_too():
    with pytest.warns(UnreliableTestWarning, match="only 3.0 clusters"):
        warning(survey(share=np.arange(40) < 3), method="adaptive")


@pytest.mark.filterwarnings("error")
def test_what_looks_alike_but_is_sound_gets_no_warning():
    assert warning(survey(share=LEANING)) is None
    assert warning(survey(share=0.05).eval("y = y * (1 - 0.7 * g)")) is None  # steady, not skewed
    assert warning(survey(WEIGHT)) is None  # the groups are dealt by person
    assert warning(survey(WEIGHT, LEANING).eval("s = c < 8"), strata="s") is None
    assert warning(survey(share=0.1).eval("y = 0.1 * g")) is None  # no residual but rounding
    assert (
        warning(survey(share=np.arange(40) < 2).query("c < 5")) is None
    )  # too few clusters to judge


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
