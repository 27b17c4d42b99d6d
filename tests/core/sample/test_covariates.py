from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from survperm import InputError, permutation_test, weighted_residuals

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")


def made_up(n):
    rng = np.random.default_rng(1)
    columns = {"y": rng.normal(size=n), "z": rng.normal(size=n), "w": rng.uniform(1, 4, n)}
    return pd.DataFrame(columns | {"g": rng.integers(2, size=n), "c": np.arange(n) // 10})


def run(data, covariates, **options):
    design = {"weights": "w", "clusters": "c", "n_resamples": 99, "rng": 1}
    return permutation_test(data, "y", "g", covariates=covariates, **design, **options)


def test_many_categories_give_what_their_dummies_give(method):
    data = made_up(300).assign(area=lambda d: (d.index % 60).astype(str), y=lambda d: d.y + d.c % 3)
    data["fixed_in_area"] = np.sin(data.index % 60)
    dummies = pd.get_dummies(data.area, dtype=float)
    ours = run(data, ["z", "area", "fixed_in_area"], method=method)
    plain = run(data.join(dummies), ["z", *dummies], method=method)
    assert (ours.estimate, ours.standard_error) == pytest.approx(
        (plain.estimate, plain.standard_error)
    )
    assert ours.null_distribution == pytest.approx(plain.null_distribution)
    assert "given the covariates" in str(run(data, ["area"], method=method))


def test_thousands_of_categories_are_fitted_by_their_means():
    data = made_up(10_000).assign(area=lambda d: (d.index % 2000).astype(str))
    eta = weighted_residuals(data, "y", covariates=["area"])
    assert eta.to_numpy() == pytest.approx(data.y - data.groupby("area").y.transform("mean"))
    with pytest.raises(InputError, match=r"'other' has 1,500 categories.*limit is 1,000"):
        run(data.assign(other=(data.index % 1500).astype(str)), ["area", "other"])


@pytest.mark.parametrize("n", [40, 7000, 20_000])
def test_an_id_is_refused_by_name(n):
    with pytest.raises(InputError, match=rf"'who' has {n:,} categories.* an id"):
        run(made_up(n).assign(who=lambda d: d.index.astype(str)), ["z", "who"])


def test_an_arrow_decimal_is_a_number():
    pyarrow = pytest.importorskip("pyarrow")
    data = made_up(60).assign(x=lambda d: d.index % 7)
    decimals = pd.Series(
        map(Decimal, data.x.tolist()), dtype=pd.ArrowDtype(pyarrow.decimal128(9, 1))
    )
    assert run(data.assign(x=decimals), ["x"]).estimate == pytest.approx(run(data, ["x"]).estimate)


@pytest.mark.parametrize("offset", [0, 1000])
def test_covariates_that_fix_the_group_but_for_rounding_are_refused(offset):
    data = made_up(200).assign(x=lambda d: (d.z + d.g + offset).astype("float32"))
    with pytest.raises(InputError, match="determine the group"):
        run(data, ["x", "z"])
    data.loc[0, "x"] += 1  # one row that goes against the rule is something to test
    assert abs(run(data, ["x", "z"]).estimate) < 10
