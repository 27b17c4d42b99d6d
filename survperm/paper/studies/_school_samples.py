"""Samples of California's schools, with their own groups and outcomes, in which no mean differs."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from survperm.core import Procedure, Sample, resolve_seed, warning_for
from survperm.io.datasets import load_schools

ALPHA = 0.05
_N_DRAWS = 399
_POWERS = {"equal": 0, "by root size": 0.5, "by size": 1}  # of a district's size, in its chance


@dataclass(frozen=True)
class Design:
    """Districts, then schools in each, both drawn with replacement."""

    chances: str  # of the districts: a key of _POWERS
    districts: int
    schools: int

    def __str__(self) -> str:
        return f"{self.districts} x {self.schools}, {self.chances}"

    def draw(self, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The positions of the schools drawn, their weights, and their clusters."""
        sizes = _district_sizes()
        odds = sizes ** _POWERS[self.chances]
        drawn = rng.choice(len(sizes), self.districts, p=odds / odds.sum()).repeat(self.schools)
        rows = (np.cumsum(sizes) - sizes)[drawn] + rng.integers(sizes[drawn])
        return rows, (sizes / odds)[drawn], np.arange(len(rows)) // self.schools


@cache
def schools() -> pd.DataFrame:
    """Those with no missing value, district by district."""
    return load_schools().dropna().sort_values("district", kind="stable", ignore_index=True)


@cache
def _district_sizes() -> np.ndarray:
    return schools().groupby("district").size().to_numpy()


def values(expression: str) -> np.ndarray:
    return np.asarray(schools().eval(expression), dtype=float)


def with_equal_means(y: np.ndarray, g: np.ndarray) -> np.ndarray:
    """Each group is moved to a mean of 0. It keeps its spread, its skew and its districts."""
    return y - pd.Series(y).groupby(g).transform("mean").to_numpy()


def samples(
    y: np.ndarray, g: np.ndarray | None, design: Design, count: int, rng: np.random.Generator
) -> Iterator[Sample]:
    """The samples that hold both groups. With no `g`, a coin is tossed for each cluster.

    They are built directly, as checking a DataFrame would take most of a study's time.
    """
    ids = np.arange(design.districts)
    one_stratum = (np.zeros_like(ids), np.array([len(ids)]), (), ids)
    for _ in range(count):
        rows, w, cluster = design.draw(rng)
        labels = (rng.random(len(ids)) < 0.5)[cluster] if g is None else g[rows]
        if labels.any() and not labels.all():
            yield Sample(
                y[rows], labels, w, np.ones((len(w), 1)), cluster, *one_stratum, (0, 1), {}
            )


def signflip(sample: Sample, rng: np.random.Generator) -> tuple[bool, bool]:
    """Whether the test rejects, and whether it warns."""
    procedure = Procedure(sample, "signflip", "two-sided", _N_DRAWS, resolve_seed(rng))
    fit = procedure.fit()
    warning = warning_for("signflip", sample, fit)
    return procedure.run(fit).pvalue("two-sided") <= ALPHA, warning is not None
