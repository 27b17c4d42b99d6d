import numpy as np
import pytest

from survperm import compare, permutation_test
from survperm.io import load_nhanes

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")
NHANES = {"weights": "WTMEC2YR", "clusters": "SDMVPSU", "strata": "SDMVSTRA", "n_resamples": 9}


@pytest.mark.parametrize("method", ["pseudo", "studentized", "signflip"])
@pytest.mark.parametrize(("covariates", "error"), [([], 0.0074830243), (["agecat"], 0.0080370032)])
def test_they_are_those_of_r_s_survey_package(method, covariates, error):
    options = NHANES | {"covariates": covariates}
    result = permutation_test(load_nhanes(), "HI_CHOL", "RIAGENDR", **options, method=method)
    assert result.standard_error == pytest.approx(error, abs=1e-10)
    assert result.mean_errors == pytest.approx((0.0068345096, 0.0064606053), abs=1e-10)
    assert result.degrees_of_freedom == 16
    table = compare(load_nhanes(), "HI_CHOL", "RIAGENDR", **options).table
    assert table.standard_error.item() == pytest.approx(error, abs=1e-10)


def test_the_ordinary_test_sees_independent_rows_of_equal_weight(survey):
    result = permutation_test(survey, "y", "g", weights="w", clusters="c", method="iid")
    n, groups = len(survey), survey.groupby("g").y
    errors = np.sqrt(n / (n - 1) * groups.var(ddof=0) / groups.size())
    assert result.mean_errors == pytest.approx(tuple(errors))
    assert result.standard_error == pytest.approx(np.hypot(*errors))
    assert result.degrees_of_freedom == n - 1


def test_a_subset_keeps_the_clusters_that_it_empties(survey):
    design, kept = {"weights": "w", "clusters": "c", "strata": "s"}, survey.c % 3 > 0
    result = permutation_test(survey, "y", "g", **design, subset=kept)
    rows = kept & (survey.g == 1)
    terms = (survey.w * (survey.y - result.means[1]) * rows) / survey.w[rows].sum()
    totals = terms.groupby([survey.s, survey.c]).sum()
    assert result.mean_errors[1] == pytest.approx(np.sqrt(3 * totals.groupby("s").var().sum()))


def test_one_cluster_gives_no_standard_error(survey):
    result = permutation_test(survey.assign(c=1), "y", "g", clusters="c")
    assert np.isnan([result.standard_error, *result.mean_errors]).all()
    assert result.degrees_of_freedom == 0
