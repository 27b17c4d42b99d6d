"""The tests that a study can run: named ones, and the user's own functions."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from survperm.core import (
    METHODS,
    InputError,
    Procedure,
    Sample,
    as_seen_by,
    check_sample,
    column,
    listing,
    unknown_name,
    warning_for,
)
from survperm.simulation._t_tests import UNTESTABLE, cluster_t, design_t

Method = str | Callable[[pd.DataFrame, np.random.Generator], Any]
Methods = Method | Iterable[Method] | Mapping[str, Method]

_DESIGN_COLUMNS: dict = {"weights": "weight", "clusters": "psu", "strata": "stratum"}
_T_TESTS = {"design_t": design_t, "cluster_t": cluster_t}
_NAMES = (*METHODS, *_T_TESTS)


@dataclass(frozen=True)
class Tests:
    """A study's methods, by name.

    The named ones take the steps of `permutation_test`, but share one check of the sample,
    which on small samples costs as much as a test.
    """

    methods: dict[str, Method]
    n_resamples: int
    covariates: tuple[str, ...]

    def run(self, sample: pd.DataFrame, seed: int) -> Iterator[tuple[str, float, float, bool]]:
        """Each method's name, statistic and p-value, and whether it warned."""
        any_named = any(isinstance(method, str) for method in self.methods.values())
        checked = self._check(sample) if any_named else None
        for name, method in self.methods.items():
            if not isinstance(method, str):
                # A copy, so that a test which edits its sample cannot change the next one's.
                answer = method(sample.copy(), np.random.default_rng(seed))
                yield name, *_two_numbers(answer, name), False
            elif checked is None:
                yield name, *UNTESTABLE, False
            elif method in _T_TESTS:
                yield name, *_T_TESTS[method](checked), False
            else:
                yield name, *self._permute(as_seen_by(method, checked), method, seed)

    def _check(self, sample: pd.DataFrame) -> Sample | None:
        # By bad luck a sample may hold one group only. That must not end a long study.
        if column(sample, "g").nunique() < 2:
            return None
        return check_sample(
            sample,
            "y",
            "g",
            covariates=self.covariates,
            subset=None,
            levels=None,
            **_DESIGN_COLUMNS,
        )

    def _permute(self, sample: Sample, method: str, seed: int) -> tuple[float, float, bool]:
        procedure = Procedure(sample, method, "two-sided", self.n_resamples, seed)
        fit = procedure.fit()
        null = procedure.run(fit)
        warned = warning_for(method, sample, fit) is not None
        return null.statistic, null.pvalue("two-sided"), warned


def name_methods(methods: Methods) -> dict[str, Method]:
    """The methods, under the names that they will have in the study."""
    if isinstance(methods, Mapping):
        pairs = list(methods.items())
    elif isinstance(methods, Iterable) and not isinstance(methods, str):
        pairs = [(_name(method), method) for method in methods]
    else:
        pairs = [(_name(methods), methods)]
    if not pairs:
        raise InputError(f"Give at least one method: a function, or one of {listing(_NAMES)}.")
    named: dict[str, Method] = {}
    for name, method in pairs:
        if not callable(method) and method not in _NAMES:
            raise unknown_name("method", method, _NAMES)
        if name in named:
            raise InputError(f"Two methods are called {name!r}. Pass a dict to name them.")
        named[name] = method
    return named


def _name(method: object) -> str:
    return method if isinstance(method, str) else getattr(method, "__name__", repr(method))


def _two_numbers(answer: Any, name: str) -> tuple[float, float]:
    if hasattr(answer, "statistic") and hasattr(answer, "pvalue"):  # survperm's results, or SciPy's
        answer = answer.statistic, answer.pvalue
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
    return statistic, pvalue
