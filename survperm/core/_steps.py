"""The paper's steps one at a time, for reading, drawing and checking."""

import warnings
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survperm.core._messages import InputError
from survperm.core.methods import NullMoments, RandomSource, moments, resolve_seed, split
from survperm.core.sample import check_rows, identifiers, numbers, refuse_rows, residuals


@dataclass(frozen=True, eq=False)
class ClusterEffects:
    """η split in two: `eta == nu[cluster] + epsilon`."""

    labels: np.ndarray  # of the clusters, in order of first appearance
    cluster: np.ndarray  # each row's position in `labels`
    nu: np.ndarray
    epsilon: np.ndarray


@dataclass(frozen=True, eq=False)
class PseudoValues:
    """One pseudo-permutation: `values == nu[cluster_order][cluster] + epsilon[row_order]`."""

    values: np.ndarray
    cluster_order: np.ndarray  # the cluster whose effect each cluster receives
    row_order: np.ndarray  # the row, of the same cluster, whose remainder each row receives


def weighted_residuals(
    data: pd.DataFrame,
    outcome: Hashable,
    *,
    weights: Hashable | None = None,
    covariates: Iterable[Hashable] = (),
) -> pd.Series:
    """η = w r, where r is the residual of the weighted fit of the outcome on the covariates.

    The result has the data's index, and is missing in rows that a test would leave out.

    >>> survey = pd.DataFrame({"y": [1, 2, 7], "w": [2, 1, 1]})
    >>> weighted_residuals(survey, "y", weights="w").tolist()
    [-3.5, -0.75, 4.25]
    """
    rows = check_rows(data, outcome, weights, covariates)
    eta = np.full(len(data), np.nan)
    eta[rows.used] = rows.w * residuals([rows.y - rows.y[0]], rows.x, rows.w, rows.absorbed)[0]
    return pd.Series(eta, index=data.index, name="eta")


def cluster_effects(eta: ArrayLike, clusters: ArrayLike) -> ClusterEffects:
    """Split η into cluster means ν̂ and remainders ε̂.

    Series are matched by their index, and the results follow the order of `eta`.

    >>> effects = cluster_effects([1, 3, -5, 1], ["a", "a", "b", "b"])
    >>> effects.nu.tolist(), effects.epsilon.tolist()
    ([2.0, -2.0], [-1.0, 1.0, -3.0, 3.0])
    """
    eta, clusters = _aligned(eta=eta, clusters=clusters)
    values = _complete(eta, "eta", np.size(eta))
    labels = _one_per_row(clusters, "clusters", len(values))
    cluster = identifiers(labels, np.ones(len(values), dtype=bool), "cluster")
    return ClusterEffects(np.asarray(labels.unique()), cluster, *split(values, cluster))


def pseudo_values(eta: ArrayLike, clusters: ArrayLike, *, rng: RandomSource = None) -> PseudoValues:
    """Shuffle ν̂ across the clusters and ε̂ within each, and add them up again.

    >>> shuffled = pseudo_values([1, 3, -5, 1], ["a", "a", "b", "b"], rng=0)
    >>> sorted(shuffled.cluster_order.tolist()), float(shuffled.values.sum())
    ([0, 1], 0.0)
    """
    effects = cluster_effects(*_aligned(eta=eta, clusters=clusters))
    return deal(effects, *random_orders(effects.cluster, rng))


def random_orders(cluster: np.ndarray, rng: RandomSource) -> tuple[np.ndarray, np.ndarray]:
    """Whose effect each cluster receives, and whose remainder each row."""
    generator = np.random.default_rng(resolve_seed(rng))
    cluster_order = generator.permutation(cluster.max() + 1)
    row_order = np.empty(len(cluster), dtype=np.intp)
    # Both sorts list the rows cluster by cluster; the second, in random order within each.
    keys = generator.random(len(cluster))
    row_order[np.argsort(cluster, kind="stable")] = np.lexsort((keys, cluster))
    return cluster_order, row_order


def deal(effects: ClusterEffects, cluster_order: np.ndarray, row_order: np.ndarray) -> PseudoValues:
    values = effects.nu[cluster_order][effects.cluster] + effects.epsilon[row_order]
    return PseudoValues(values, cluster_order, row_order)


def null_moments(eta: ArrayLike, group: ArrayLike, clusters: ArrayLike) -> NullMoments:
    """The exact mean and variance of ψ over all pseudo-permutations. `group` holds 0 and 1.

    >>> null_moments([1, 3, -5, 1], [1, 1, 0, 1], ["a", "a", "b", "b"])
    NullMoments(mean=0.0, between=4.0, within=9.0)
    """
    eta, group, clusters = _aligned(eta=eta, group=group, clusters=clusters)
    cluster = cluster_effects(eta, clusters).cluster
    g = _complete(group, "group", len(cluster))
    refuse_rows(pd.Series(g, name="group"), (g != 0) & (g != 1), "a bad label", "Use 0 and 1.")
    return moments(_complete(eta, "eta", len(cluster)), g == 1, cluster)


def _aligned(**columns: ArrayLike) -> list[ArrayLike]:
    """Put every Series in the order of the first. Unequal lengths are refused later."""
    series = [(name, values) for name, values in columns.items() if isinstance(values, pd.Series)]
    for name, values in series[1:]:
        first, index = series[0][0], series[0][1].index
        if values.index.equals(index) or len(values) != len(index):
            continue
        if index.is_unique and set(index) == set(values.index):
            columns[name] = values.reindex(index)
            continue
        warnings.warn(
            f"The index of {name} cannot be matched with that of {first}, so their rows are paired "
            "by position. Take both from one DataFrame, or use to_numpy() if the order is right.",
            stacklevel=3,
        )
        columns[name] = values.set_axis(index)
    return list(columns.values())


def _one_per_row(values: ArrayLike, name: str, n: int) -> pd.Series:
    if n == 0 or np.shape(values) != (n,):
        raise InputError(f"{name} needs one value for each of {n:,} rows, not {np.shape(values)}.")
    return pd.Series(values, name=name)


def _complete(values: ArrayLike, name: str, n: int) -> np.ndarray:
    series = _one_per_row(values, name, n)
    floats = numbers(series, np.ones(n, dtype=bool))
    refuse_rows(series, np.isnan(floats), "a missing value", "Drop such rows first.")
    return floats
