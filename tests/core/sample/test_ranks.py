import numpy as np
import pandas as pd
import pytest
from scipy import stats

from survperm import InputError, compare, permutation_test

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")


def run(data, **options):
    options = {"weights": "w", "clusters": "c", "ranks": True, "rng": 1} | options
    return permutation_test(data, "y", "g", n_resamples=999, **options)


def test_the_estimate_is_that_of_svyranktest(tiny):
    assert run(tiny).estimate == pytest.approx(0.4428571, abs=1e-7)


def test_half_plus_the_estimate_is_the_chance_of_being_higher(survey):
    data = survey.assign(y=survey.y.round())
    zero, one = (rows for _, rows in data.groupby("g"))
    wins = np.sign(np.subtract.outer(one.y.to_numpy(), zero.y.to_numpy())) / 2 + 0.5
    chance = np.average(wins, weights=np.outer(one.w, zero.w))
    result = run(data, method="signflip")
    assert 0.5 + result.estimate == pytest.approx(chance)
    assert f"{chance:.3f} that a member of group 1 exceeds" in str(result)
    assert "not whether the means" in result.notes[0]


@pytest.mark.parametrize("options", [{"covariates": "x"}, {"method": "adaptive"}])
def test_no_chance_is_claimed_where_the_estimate_is_not_one(survey, options):
    assert "Chance" not in str(run(survey, **options))


def test_iid_on_ranks_is_mann_and_whitneys_test(tiny):
    theirs = stats.mannwhitneyu(tiny.y[tiny.g == 1], tiny.y[tiny.g == 0], method="exact")
    ours = run(tiny, method="iid")
    assert (ours.pvalue, 16 * (0.5 + ours.estimate)) == pytest.approx(theirs[::-1])


def test_only_the_order_of_the_rows_used_matters(survey, method):
    inside = survey.c > 2
    changed = survey.assign(y=np.exp(3 * survey.y).where(inside, -1))
    a, b = (run(data, subset=inside, method=method) for data in (survey, changed))
    assert (a.statistic, a.pvalue) == (b.statistic, b.pvalue)


def test_ordered_answers(survey):
    codes = np.digitize(survey.y, [-1, 1]) - 3 * (survey.index == 0)
    answers = pd.Categorical.from_codes(codes.clip(-1), ["low", "middle", "high"], ordered=True)
    numbers = survey.assign(y=np.where(codes < 0, np.nan, codes))
    assert run(survey.assign(y=answers)).statistic == run(numbers).statistic
    with pytest.raises(InputError, match="Use `ranks=True`"):
        run(survey.assign(y=answers), ranks=False)
    with pytest.raises(InputError, match="number the answers in their order"):
        run(survey.assign(y=answers.as_unordered()))


def test_ranks_give_no_interval(survey):
    with pytest.raises(InputError, match="no interval"):
        run(survey).confidence_interval()
    result = compare(survey, "y", "kind", ranks=True, n_resamples=9)
    assert result.table[["low", "high"]].isna().all(axis=None)
    assert "nan" not in str(result)
    assert "No intervals" in result.plot().get_supxlabel()
