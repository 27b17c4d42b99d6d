import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from survperm import permutation_test

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")

METHODS = st.sampled_from(["iid", "pseudo", "signflip", "adaptive"])
ROW = st.tuples(st.integers(-4, 4), st.booleans(), st.integers(0, 3), st.integers(1, 3))
# Small whole numbers, so that ties are common.
SAMPLES = (
    st.lists(ROW, min_size=4, max_size=10)
    .map(lambda rows: pd.DataFrame(rows, columns=list("ygcw")))
    .filter(lambda data: data.g.nunique() == 2 and data.c.nunique() > 1)
)


def p(data, method, **options):
    return permutation_test(
        data, "y", "g", weights="w", clusters="c", method=method, rng=0, **options
    ).pvalue


@settings(max_examples=150)
@given(SAMPLES, METHODS, st.floats(1e-3, 1e3), st.floats(-1e3, 1e3), st.floats(1e-3, 1e3))
def test_units_do_not_matter(data, method, scale, shift, weight_scale):
    changed = data.assign(y=scale * data.y + shift, w=weight_scale * data.w)
    assert p(changed, method) == p(data, method)


@given(SAMPLES, METHODS, st.integers(0, 99))
def test_row_order_and_cluster_names_do_not_matter(data, method, seed):
    shuffled = data.sample(frac=1, random_state=seed).assign(
        c=lambda d: d.c.map("zyxw".__getitem__)
    )
    assert p(shuffled, method) == p(data, method)


@given(SAMPLES, METHODS)
def test_negating_the_outcome_swaps_the_tails(data, method):
    greater = p(data, method, alternative="greater")
    assert greater == p(data.assign(y=-data.y), method, alternative="less")
    assert 1 < greater + p(data, method, alternative="less") <= 2


@given(SAMPLES, st.sampled_from(["iid", "signflip", "adaptive"]))
def test_only_pseudo_can_depend_on_which_group_is_1(data, method):
    assert p(data, method, levels=(True, False)) == p(data, method)


def test_adding_a_multiple_of_a_covariate_changes_nothing(survey, method):
    moved = survey.assign(y=survey.y + 7 * survey.x + np.where(survey.kind == "p", 3, 0))
    options = {"covariates": ["x", "kind"], "n_resamples": 499}
    assert p(moved, method, **options) == p(survey, method, **options)
