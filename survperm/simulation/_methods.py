"""The tests that a study can run: named ones, and the user's own functions."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd

import survperm
from survperm.core._errors import InputError, listing, unknown_name
from survperm.simulation._checks import column
from survperm.simulation._t_tests import UNTESTABLE, cluster_t, design_t

Method = str | Callable[[pd.DataFrame, np.random.Generator], tuple[float, float]]
Methods = Method | Iterable[Method] | Mapping[str, Method]
# Every method is brought to one form, which returns (statistic, p-value, whether it warned).
Test = Callable[[pd.DataFrame, np.random.Generator], tuple[float, float, bool]]

_T_TESTS = {"design_t": design_t, "cluster_t": cluster_t}
_NAMES = ("iid", "pseudo", "signflip", "adaptive", *_T_TESTS)
_COLUMNS = ("y", "g", "weight", "psu", "stratum")


def resolve(methods: Methods, n_resamples: int, covariates: Sequence[str]) -> dict[str, Test]:
    """The tests to run, under the names that they will have in the study."""
    if isinstance(methods, Mapping):
        named = list(methods.items())
    else:
        is_one = isinstance(methods, str) or not isinstance(methods, Iterable)
        named = [(_name(method), method) for method in ([methods] if is_one else methods)]  # type: ignore[union-attr]
    if not named:
        raise InputError(f"Give at least one method: a function, or one of {listing(_NAMES)}.")
    tests: dict[str, Test] = {}
    for name, method in named:
        if name in tests:
            raise InputError(f"Two methods are called {name!r}. Pass a dict to name them.")
        if callable(method):
            tests[name] = partial(_run_own, method, name)
        elif method in _NAMES:
            tests[name] = partial(_run_named, method, n_resamples, covariates)
        else:
            raise unknown_name("method", method, _NAMES)
    return tests


def permutation_result(
    sample: pd.DataFrame, method: str, n_resamples: int, covariates: Sequence[str], rng: object
) -> "survperm.PermutationResult":
    """The package's own test, on the columns that a design supplies."""
    return survperm.permutation_test(
        sample,
        "y",
        "g",
        weights="weight",
        clusters="psu",
        strata="stratum",
        covariates=covariates,
        method=method,
        n_resamples=n_resamples,
        rng=rng,
    )


def _name(method: object) -> str:
    return method if isinstance(method, str) else getattr(method, "__name__", repr(method))


def _run_named(
    method: str,
    n_resamples: int,
    covariates: Sequence[str],
    sample: pd.DataFrame,
    rng: np.random.Generator,
) -> tuple[float, float, bool]:
    g = column(sample, "g")
    # By bad luck a sample may hold one group only. That must not end a long study.
    if np.all(g == g[:1]):
        return *UNTESTABLE, False
    if method in _T_TESTS:
        _check_complete(sample, covariates)
        return *_T_TESTS[method](sample, covariates), False
    result = permutation_result(sample, method, n_resamples, covariates, rng)
    return result.statistic, result.pvalue, result.warning is not None


def _check_complete(sample: pd.DataFrame, covariates: Sequence[str]) -> None:
    for name in (*_COLUMNS, *covariates):
        if pd.isna(column(sample, name)).any():
            raise InputError(f"The t-tests need complete rows, but {name!r} has missing values.")
    if not np.isin(column(sample, "g"), (0, 1)).all():
        raise InputError(f"The column 'g' must be 0 or 1, but has {listing(set(sample.g))}.")
    if not (column(sample, "weight") > 0).all():
        raise InputError(f"The t-tests need positive weights, but one is {sample.weight.min()}.")


def _run_own(
    test: Callable, name: str, sample: pd.DataFrame, rng: np.random.Generator
) -> tuple[float, float, bool]:
    # A copy, so that a test which edits its sample cannot change what the next one sees.
    answer = test(sample.copy(), rng)
    try:
        statistic, pvalue = map(float, answer)
    except (TypeError, ValueError):
        raise InputError(
            f"The test {name!r} must return two numbers, (statistic, pvalue), "
            f"but returned {answer!r:.80}."
        ) from None
    if pvalue < 0 or pvalue > 1:
        raise InputError(
            f"The test {name!r} returned a p-value of {pvalue:g}. The order is (statistic, pvalue)."
        )
    return statistic, pvalue, False
