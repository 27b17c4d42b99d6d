"""From a DataFrame and column names to checked arrays. Nothing later looks at the DataFrame."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survperm.core._messages import InputError, column_error, listing
from survperm.core.sample._columns import (
    check_frame,
    column,
    identifiers,
    is_missing,
    numbers,
    outcome_numbers,
    refuse_rows,
)
from survperm.core.sample._covariates import model_matrix, refuse_if_it_fixes_the_group
from survperm.core.sample._groups import as_list, in_order, positions


@dataclass(frozen=True)
class Rows:
    """The rows to analyse, and what the fit needs from them."""

    used: np.ndarray  # a mask over the DataFrame; the arrays below hold these rows only
    left_out: dict[str, int]
    y: np.ndarray
    w: np.ndarray
    x: np.ndarray  # an intercept, then the covariates
    absorbed: np.ndarray | None  # the categories of a covariate that has too many to put in x


@dataclass(frozen=True)
class Sample:
    y: np.ndarray
    g: np.ndarray  # True in group 1
    w: np.ndarray
    x: np.ndarray
    cluster: np.ndarray  # of each row, from 0
    stratum: np.ndarray  # of each cluster that has a row, from 0
    stratum_size: np.ndarray  # clusters in each stratum, those with no row left included
    stratum_names: tuple[Any, ...]
    cluster_ids: np.ndarray  # stratum × rows of the DataFrame + cluster, whichever rows are used
    levels: tuple[Any, Any]
    left_out: dict[str, int]
    absorbed: np.ndarray | None = None

    @property
    def has_covariates(self) -> bool:
        return self.x.shape[1] > 1 or self.absorbed is not None

    @property
    def n_clusters(self) -> int:
        return len(self.stratum)

    def cluster_sums(self, values: np.ndarray) -> np.ndarray:
        if values.ndim > 1:
            return np.column_stack([self.cluster_sums(each) for each in values.T])
        return np.bincount(self.cluster, values)

    def cluster_means(self, values: np.ndarray) -> np.ndarray:
        return self.cluster_sums(self.w * values) / self.cluster_sums(self.w)


def check_rows(
    data: pd.DataFrame,
    outcome: Hashable,
    weights: Hashable | None,
    covariates: Iterable[Hashable],
    exclusions: dict[str, np.ndarray] | None = None,
    ordinal: bool = False,
) -> Rows:
    """Choose the rows, counting each one left out under the first reason that applies."""
    predictors = [column(data, name) for name in covariate_names(covariates)]
    if any(values.name == outcome for values in predictors):
        raise InputError(f"{outcome!r} is the outcome, so it cannot be a covariate too.")
    response = column(data, outcome)
    reasons = dict(exclusions or {})
    reasons |= {f"missing {values.name}": is_missing(values) for values in [response, *predictors]}
    if weights is not None:
        reasons["weight 0"] = _has_no_weight(column(data, weights))

    used = np.ones(len(data), dtype=bool)
    left_out = {}
    for reason, applies in reasons.items():
        if count := int((used & applies).sum()):
            left_out[reason] = count
            used &= ~applies
    if not used.any():
        why = ", ".join(f"{count:,} {reason}" for reason, count in left_out.items())
        raise InputError(f"No rows are left to analyse ({why or 'the table is empty'}).")

    w = np.ones(len(data)) if weights is None else _weights(column(data, weights), used)
    y = outcome_numbers(response, used, ordinal)
    return Rows(used, left_out, y[used], w[used], *model_matrix(predictors, used))


def check_sample(
    data: pd.DataFrame,
    outcome: Hashable,
    group: Hashable,
    *,
    weights: Hashable | None,
    clusters: Hashable | None,
    strata: Hashable | None,
    covariates: Iterable[Hashable],
    subset: ArrayLike | None,
    levels: Sequence[Any] | None,
    ordinal: bool = False,
) -> Sample:
    labels, covariates = column(data, group), covariate_names(covariates)
    if group == outcome:
        raise InputError(f"{group!r} is given as both the outcome and the group.")
    exclusions = {} if subset is None else {"outside the subset": ~_mask(subset, data)}
    exclusions[f"missing {group}"] = is_missing(labels)
    codes, found = pd.factorize(labels)
    values = found.tolist()
    if levels is not None:
        pair = _named_levels(levels, values, group)
        exclusions["in neither group"] = (codes != pair[0]) & (codes != pair[1])
    rows = check_rows(data, outcome, weights, covariates, exclusions, ordinal)

    codes = codes[rows.used]
    present = in_order(labels, values, np.flatnonzero(np.bincount(codes)).tolist())
    if len(present) != 2:
        held = f"has {len(present):,} group{'s' if present[1:] else ''} in the rows analysed"
        held += f": {listing(values[code] for code in present)}."
        if present[2:]:
            raise column_error(group, f"{held} Name the two to compare with `levels`.", "groups")
        raise column_error(group, f"{held} The test needs two.")
    zero, one = present if levels is None else pair
    design = _design(data, clusters, strata, rows.used)
    g, named = codes == one, (values[zero], values[one])
    for name in covariates:
        refuse_if_it_fixes_the_group(column(data, name)[rows.used], g)
    return Sample(rows.y, g, rows.w, rows.x, *design, named, rows.left_out, rows.absorbed)


def covariate_names(covariates: Iterable[Hashable] | None) -> list[Hashable]:
    if covariates is None:
        return []
    return [covariates] if isinstance(covariates, str) else list(covariates)


def eligible_rows(
    data: pd.DataFrame, weights: Hashable | None, subset: ArrayLike | None
) -> np.ndarray:
    """The rows in the subset that have some weight."""
    check_frame(data)
    inside = np.ones(len(data), dtype=bool) if subset is None else _mask(subset, data)
    return inside if weights is None else inside & ~_has_no_weight(column(data, weights))


def _mask(subset: ArrayLike, data: pd.DataFrame) -> np.ndarray:
    if isinstance(subset, pd.Series) and not subset.index.equals(data.index):
        raise InputError(
            "The index of subset differs from the data's, so its rows cannot be matched. "
            "Build it from the same DataFrame, as in subset=data['age'] > 20."
        )
    if np.shape(subset) != (len(data),):
        raise InputError(f"subset must hold one True or False for each of the {len(data):,} rows.")
    mask = pd.Series(subset)
    if pd.api.types.infer_dtype(mask, skipna=True) != "boolean":
        raise InputError(f"subset must hold True or False, not values like {mask.tolist()[0]!r}.")
    return mask.to_numpy(dtype=bool, na_value=False)


def _named_levels(levels: Sequence[Any], values: list[Any], group: Hashable) -> list[int]:
    named = as_list(levels)
    if len(named) != 2 or named[0] == named[1]:
        raise InputError(f"`levels` must be two different values, group 0 first, not {levels!r}.")
    return positions(named, values, group)


def _has_no_weight(values: pd.Series) -> np.ndarray:
    return numbers(values, np.zeros(len(values), dtype=bool)) == 0


def _weights(values: pd.Series, used: np.ndarray) -> np.ndarray:
    w = numbers(values, used)
    remedy = "If these rows are outside a subsample, leave them out with `subset`."
    refuse_rows(values, used & np.isnan(w), "a missing weight", remedy)
    remedy = "A weight is the number of people a row stands for: correct it or drop the row."
    refuse_rows(values, used & (w < 0), "a negative weight", remedy)
    return w


def _design(
    data: pd.DataFrame,
    clusters: Hashable | None,
    strata: Hashable | None,
    used: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, tuple[Any, ...], np.ndarray]:
    """A cluster is a (stratum, cluster id) pair. Rows left out still show that theirs exists."""
    n = len(data)
    unit, layer = np.arange(n), np.zeros(n, dtype=np.intp)
    if clusters is not None:
        unit = identifiers(column(data, clusters), used, "cluster")
    if strata is not None:
        layer = identifiers(column(data, strata), used, "stratum")
    sampled = (unit >= 0) & (layer >= 0)

    pair = layer.astype(np.int64) * n + unit  # too large for a browser's 32-bit default
    cluster, pairs = pd.factorize(pair[used])
    stratum, layers = pd.factorize(pairs // n)
    stratum_size = np.bincount((pd.unique(pair[sampled]) // n).astype(np.intp))[layers]
    names = [] if strata is None else pd.factorize(column(data, strata))[1].take(layers).tolist()
    return cluster, stratum, stratum_size, tuple(names), pairs
