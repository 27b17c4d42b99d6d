"""Awkward input gives the right answer, and bad input a refusal that names the cause."""

import numpy as np
import pandas as pd
import pytest

from survperm import InputError, compare, permutation_test, weighted_residuals
from survperm.simulation import run_study, summarise

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")


def run(data, **options):
    defaults = {"weights": "w", "clusters": "c", "strata": "s", "n_resamples": 199, "rng": 1}
    return permutation_test(data, "y", "g", **defaults | options)


def spoilt(data, column, value, row=5):
    values = data[column].astype(object if isinstance(value, str) else float)
    return data.assign(**{column: values.mask(data.index == row, value)})


def test_a_constant_outcome_gives_1(survey, method):
    assert run(survey.assign(y=0.1), method=method).pvalue == 1
    assert run(survey.assign(y=0.1 + survey.x / 3), covariates=["x"], method=method).pvalue == 1


def test_no_extreme_draw_in_999(survey, method):
    result = run(survey.assign(y=survey.y + 100 * survey.g), method=method, n_resamples=999)
    assert (result.n_extreme, result.pvalue) == (0, 0.001)


@pytest.mark.parametrize("column", ["y", "g", "x"])
def test_missing_values_are_left_out_and_counted(survey, method, column):
    result = run(spoilt(survey, column, np.nan), covariates=["x"], method=method)
    assert result.left_out == {f"missing {column}": 1}
    assert result.pvalue == run(survey.drop(5), covariates=["x"], method=method).pvalue


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("y", np.inf, "'y' has an infinite value: inf in row 5"),
        ("x", -np.inf, "'x' has an infinite value"),
        ("y", "12x", "not a number: '12x' in row 5"),
        ("w", np.inf, "'w' has an infinite value"),
        ("w", -1, "negative weight: -1.0 in row 5"),
        ("w", np.nan, "missing weight"),
        ("c", np.nan, "missing cluster"),
        ("s", np.nan, "missing stratum"),
    ],
)
def test_a_bad_value_is_refused_only_if_its_row_is_used(survey, column, value, message):
    data = spoilt(survey, column, value)
    with pytest.raises(InputError, match=message):
        run(data, covariates=["x"])
    result = run(data, covariates=["x"], subset=data.index != 5)
    assert result.pvalue == run(survey.drop(5), covariates=["x"]).pvalue


@pytest.mark.parametrize("outcome", [1e9, np.inf, np.nan])
def test_a_row_of_weight_0_is_one_outside_the_subset(survey, method, outcome):
    result = run(spoilt(spoilt(survey, "w", 0), "y", outcome), method=method, clusters=None)
    dropped = run(survey, subset=survey.index != 5, method=method, clusters=None)
    assert (result.statistic, result.pvalue) == (dropped.statistic, dropped.pvalue)
    assert sum(result.left_out.values()) == 1


def test_groups_must_number_two(survey):
    with pytest.raises(InputError, match=r"1 group in the rows analysed: 'a'\."):
        run(survey.assign(g="a"))
    three = survey.assign(g=survey.kind)
    with pytest.raises(InputError, match=r"'p', 'q', 'r'\. Name the two"):
        run(three)
    result = run(three, levels=("r", "p"))
    assert result.levels == ("r", "p")
    assert result.left_out == {"in neither group": (survey.kind == "q").sum()}
    assert result.estimate == pytest.approx(-run(three[three.g != "q"]).estimate)


@pytest.mark.parametrize(
    "dtype", ["bool", "boolean", "Int64", "Float64", "int64[pyarrow]", "bool[pyarrow]", "category"]
)
def test_any_dtype_of_group(survey, dtype):
    assert run(survey.astype({"g": dtype})).pvalue == run(survey).pvalue


@pytest.mark.parametrize("backend", ["numpy_nullable", "pyarrow"])
def test_nullable_and_arrow_tables(survey, backend):
    data = spoilt(survey, "y", np.nan)
    plain, converted = (
        run(table, covariates=["x", "kind"], subset=table.y < 2)
        for table in (data, data.convert_dtypes(dtype_backend=backend))
    )
    assert (converted.statistic, converted.pvalue) == (plain.statistic, plain.pvalue)


def test_category_order_decides_which_group_is_subtracted(survey):
    labels = pd.Categorical(np.where(survey.g, "a", "z"), categories=["unused", "z", "a"])
    result = run(survey.assign(g=labels))
    assert (result.levels, result.estimate) == (("z", "a"), run(survey).estimate)
    assert "Group 1     g = 'a'" in str(result)
    assert "group 1 minus group 0" in str(result)


def test_cluster_numbers_may_repeat_across_strata(tiny):
    data = tiny.assign(c=[1, 1, 2, 2] * 2, s=[1] * 4 + [2] * 4)
    assert run(data).n_clusters == 4


def test_covariates_may_repeat_each_other_but_not_the_group(survey, method):
    data = survey.assign(twice=1e9 * survey.x + 5, flat=3, leak=np.where(survey.g, "a", "b"))
    repeated = run(data, covariates=["x", "twice", "flat"], method=method)
    assert repeated.statistic == pytest.approx(run(data, covariates="x", method=method).statistic)
    with pytest.raises(InputError, match="determine the group"):
        run(data, covariates=["x", "leak"], method=method)


def test_a_single_cluster(survey):
    data = survey.assign(c=1, s=1, w=1)
    result = run(data)
    assert "single cluster" in result.notes[0]
    assert result.pvalue == run(data, method="iid").pvalue
    for method in ("signflip", "adaptive"):
        with pytest.raises(InputError, match="all in one"):
            run(data, method=method)


def test_counting_the_arrangements_of_many_clusters(method):
    rng = np.random.default_rng(0)
    data = pd.DataFrame({"y": rng.random(6000), "g": rng.random(6000) < 0.5, "w": 1, "s": 1})
    result = run(data.assign(c=data.index % 200), method=method)
    assert (result.exact, result.n_resamples) == (False, 199)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"covariates": ["knid"]}, "Did you mean 'kind'"),
        ({"weights": "W"}, "Did you mean 'w'"),
        ({"weights": np.ones(3)}, "by its name"),
        ({"covariates": ["y"]}, "is the outcome"),
        ({"method": "psuedo"}, "Did you mean 'pseudo'"),
        ({"alternative": "two.sided"}, "Did you mean 'two-sided'"),
        ({"n_resamples": 0}, "from 1 to 1,000,000"),
        ({"n_resamples": 10**12}, "from 1 to 1,000,000"),
        ({"n_resamples": 9.5}, "whole number"),
        ({"rng": -1}, "seed must be"),
        ({"levels": (0, 2)}, "has no 2"),
        ({"levels": "01"}, "two different values"),
        ({"subset": [True]}, "one True or False for each"),
    ],
)
def test_bad_options(survey, options, message):
    with pytest.raises(ValueError, match=message):
        run(survey, **options)


def test_bad_subsets(survey):
    with pytest.raises(InputError, match="index of subset differs"):
        run(survey, subset=(survey.x > 0)[::-1])
    with pytest.raises(InputError, match="True or False"):
        run(survey, subset=survey.c)
    with pytest.raises(InputError, match="No rows are left"):
        run(survey, subset=survey.x > 99)


def test_the_caller_s_data_and_random_state_are_untouched(survey, method):
    before = survey.copy()
    state = np.random.get_state()  # noqa: NPY002
    run(survey, method=method, covariates=["x", "kind"], rng=None).confidence_interval()
    pd.testing.assert_frame_equal(survey, before)
    np.testing.assert_equal(np.random.get_state(), state)  # noqa: NPY002


def test_clusters_of_weight_0_stay_in_the_design(survey):
    inside = survey.c % 3 > 0
    options = {"method": "signflip", "strata": "s"}
    by_weight = run(survey.assign(w=survey.w * inside), **options)
    assert by_weight.n_clusters == 18
    assert by_weight.statistic == run(survey, subset=inside, **options).statistic
    assert by_weight.statistic != pytest.approx(run(survey[inside], **options).statistic)


@pytest.mark.parametrize(
    "call",
    [
        run,
        lambda data: compare(data, "y", "g"),
        lambda data: weighted_residuals(data, "y"),
        lambda data: run_study(data, "srs", workers=1),
        lambda data: run_study(None, lambda *_: data, workers=1),
        summarise,
    ],
)
def test_another_library_s_frame_is_told_how_to_convert(call):
    stand_in = type("DataFrame", (), {"__module__": "polars.dataframe.frame", "to_pandas": None})
    with pytest.raises(InputError, match=r"not a polars.DataFrame. Call its to_pandas\(\)"):
        call(stand_in())
