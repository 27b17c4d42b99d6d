"""Which values of the group column are compared, and in what order."""

from collections.abc import Hashable, Sequence
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from survperm.core._messages import InputError, column_error, listing

MOST_CONTRASTS = 500


def as_list(levels: Sequence[Any]) -> list[Any]:
    return list(levels) if pd.api.types.is_list_like(levels, allow_sets=False) else []


def positions(named: list[Any], values: list[Any], group: Hashable) -> list[int]:
    for level in named:
        if level not in values:
            raise column_error(group, f"has no {level!r}. It holds {listing(values)}.")
    return [values.index(level) for level in named]


def in_order(labels: pd.Series, values: list[Any], codes: list[int]) -> list[int]:
    if isinstance(labels.dtype, pd.CategoricalDtype):
        return sorted(codes, key=lambda code: labels.cat.categories.get_loc(values[code]))
    try:
        return sorted(codes, key=values.__getitem__)
    except TypeError:  # text beside numbers
        return sorted(codes, key=lambda code: str(values[code]))


def pairs_of_groups(
    labels: pd.Series, levels: Sequence[Any] | None, reference: Any, n_outcomes: int
) -> list[tuple[Any, Any]]:
    """Every pair of the groups, or each group with the reference, as (group 0, group 1)."""
    values = pd.factorize(labels.dropna())[1].tolist()
    if levels is None:
        codes = in_order(labels, values, np.arange(len(values)).tolist())
    else:
        codes = positions(as_list(levels), values, labels.name)
        if len(codes) < 2 or len(set(codes)) < len(codes):
            raise InputError(f"`levels` must be two or more different values, not {levels!r}.")
    groups = [values[code] for code in codes]
    held = f"has {len(groups):,} group{'' if len(groups) == 1 else 's'}"
    if len(groups) < 2:
        raise column_error(labels.name, f"{held} in the rows analysed. A comparison needs two.")
    count = n_outcomes * (len(groups) - 1) * (len(groups) if reference is None else 2) // 2
    if count > MOST_CONTRASTS:
        raise column_error(
            labels.name,
            f"{held} ({listing(groups)}), which makes {count:,} comparisons; the most is "
            f"{MOST_CONTRASTS}. Check that it is not an id, or name fewer outcomes or `levels`.",
        )
    if levels is None and len(groups) > max(2, labels.count() / 2):
        raise column_error(
            labels.name,
            f"{held} in {labels.count():,} rows ({listing(groups)}), so it looks like an id. "
            "Choose another column, or name the groups with `levels`.",
        )
    if reference is None:
        return list(combinations(groups, 2))
    if reference not in groups:
        raise InputError(f"`reference` must be one of {listing(groups)}, not {reference!r}.")
    first = groups.pop(groups.index(reference))
    return [(first, other) for other in groups]
