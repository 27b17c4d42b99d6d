"""Samples of California's schools, with their own groups and outcomes, in which no mean differs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import pandas as pd

from survperm.core import Procedure, Sample, warning_for
from survperm.io.datasets import load_schools
from survperm.simulation import _design_t

ALPHA = 0.05
RIVALS = ("studentized", "signflip", "design_t")
_N_DRAWS = 399
_POWERS = {"equal": 0, "by root size": 0.5, "by size": 1}  # of a district's size, in its chance


@dataclass(frozen=True)
class Design:
    """Districts, then schools in each, both drawn with replacement."""

    chances: str  # of the districts: a key of _POWERS
    districts: int
    schools: int | None  # None takes them all
    paired: bool = False  # two districts from each stratum, which is a run of districts

    def __str__(self) -> str:
        shape = f"{self.districts} x {self.schools or 'all'}, {self.chances}"
        return f"{shape}, paired" if self.paired else shape

    def draw(
        self, rng: np.random.Generator, sizes: np.ndarray | None = None
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The positions of the schools drawn, their weights, and their clusters."""
        sizes = _district_sizes() if sizes is None else sizes
        strata = np.array_split(np.arange(len(sizes)), self.districts // 2 if self.paired else 1)
        odds, starts = sizes ** float(_POWERS[self.chances]), np.cumsum(sizes) - sizes
        chances = [odds[each] / odds[each].sum() for each in strata]
        count = self.districts // len(strata)
        drawn = np.concatenate(
            [rng.choice(s, count, p=p) for s, p in zip(strata, chances, strict=True)]
        )
        cluster = np.arange(self.districts).repeat(self.schools or sizes[drawn])
        weights = (sizes if self.schools else 1) / (np.concatenate(chances) * odds.sum())
        if self.schools:
            within = rng.integers(sizes[drawn[cluster]])
        else:
            within = np.concatenate([np.arange(size) for size in sizes[drawn]])
        return starts[drawn[cluster]] + within, weights[drawn[cluster]], cluster

    def sample(
        self, y: np.ndarray, g: np.ndarray, w: np.ndarray, cluster: np.ndarray, x: np.ndarray
    ) -> Sample:
        """Built directly, as checking a DataFrame would take most of a study's time."""
        ids = np.arange(self.districts)
        stratum = ids // (2 if self.paired else self.districts)
        return Sample(y, g, w, x, cluster, stratum, np.bincount(stratum), (), ids, (0, 1), {})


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
    y: np.ndarray,
    g: np.ndarray | Callable[[np.ndarray], np.ndarray],
    design: Design,
    count: int,
    rng: np.random.Generator,
    x: np.ndarray | None = None,
    sizes: np.ndarray | None = None,
) -> Iterator[Sample]:
    """Those that hold both groups. `g` is the real group, or makes one up from the clusters."""
    x = np.ones((len(y), 1)) if x is None else x
    for _ in range(count):
        rows, w, cluster = design.draw(rng, sizes)
        labels = g(cluster) if callable(g) else g[rows]
        if labels.any() and not labels.all():
            yield design.sample(y[rows], labels, w, cluster, x[rows])


def rejections(
    sample: Sample, seed: int, gains: Sequence[float] = (0,), methods: Sequence[str] = RIVALS
) -> tuple[np.ndarray, bool]:
    """Whether each method rejects with each gain added to group 1, and whether T warns."""
    shuffles = [method for method in methods if method != "design_t"]
    procedures = [Procedure(sample, method, "two-sided", _N_DRAWS, seed) for method in shuffles]
    fit = procedures[0].fit()
    if any(gains):
        tests = [each.run_along(fit, replace(fit, r=fit.g_tilde)) for each in procedures]
        pvalues = [[test(gain).pvalue("two-sided") for gain in gains] for test in tests]
    else:
        pvalues = [[each.run(fit).pvalue("two-sided")] for each in procedures]
    if "design_t" in methods:  # which comes last
        pvalues.append([_design_t(replace(sample, y=sample.y + d * sample.g))[1] for d in gains])
    return np.array(pvalues) <= ALPHA, warning_for("studentized", sample, fit) is not None
