"""Replicate weights, which some surveys publish in place of their clusters.

They are a numbered series of columns, each the sample weight with some rows raised and others
lowered. A battery of questions is numbered too, so the values have to bear the names out.
"""

import re
from collections import defaultdict
from collections.abc import Hashable
from functools import lru_cache

import numpy as np
import pandas as pd

from survperm.core._messages import Message

_FEWEST = 8  # columns in a series, and the number of them that are looked at
_MOST_ROWS = 4000  # that are looked at
_LONG = 30  # columns: too many for repeated measurements of a body's weight
_HIGHEST_ANSWER = 100
_WEIGHT = re.compile(r"wt|wg|weight|pond|peso|gewicht", re.IGNORECASE)
_REPLICATE = re.compile(
    r"rep(l|licate)?[_.]?(wt|wg|weight)|(wt|wgt|weight)[_.]?rep|wgtp|w_fst|brr|bsw"
    r"|(?<![a-z])(jk|jack|boot)",
    re.IGNORECASE,
)


@lru_cache(maxsize=16)  # a simulation asks about the same names thousands of times
def possible_replicates(
    names: tuple[Hashable, ...], *, has_weights: bool
) -> tuple[tuple[str, ...], ...]:
    """The first and the last few columns of each numbered series, the likeliest series first.

    Without weights to hold them against, only a series with a telling name can be judged.
    """
    series = defaultdict(list)
    for name in dict.fromkeys(name for name in names if isinstance(name, str)):
        for number in re.finditer(r"\d+", name):
            series[name[: number.start()], name[number.end() :]].append(name)
    long = sorted((each for each in series.values() if len(each) >= _FEWEST), key=len, reverse=True)
    few = [(each[0], *each[1 - _FEWEST :]) for each in long]
    few = [each for each in few if has_weights or _named_as_replicates(each)]
    return tuple(sorted(few, key=lambda each: not _named_as_replicates(each)))


def replicate_warning(
    data: pd.DataFrame, weights: Hashable | None, clusters: Hashable | None
) -> Message | None:
    if clusters is not None or len(data.columns) < _FEWEST:
        return None
    for names in possible_replicates(tuple(data.columns.tolist()), has_weights=weights is not None):
        rows = data.iloc[:: 1 + len(data) // _MOST_ROWS]
        table = np.column_stack([_floats(rows[name]) for name in names])
        base = None if weights is None else _floats(rows[weights])
        if _are_replicates(names, table, base):
            return Message(
                f"This p-value is likely to be too small, and the standard errors too: the columns "
                f"{names[0]!r} to {names[-1]!r} look like replicate weights, which a survey gives "
                "in place of its clusters. The rows were taken as independent, since without the "
                "clusters there is nothing to shuffle. Use software that takes replicate weights, "
                "such as svrepdesign in R's survey package, svyset in Stata or PROC SURVEYREG in "
                "SAS. If the file does name its clusters, give `clusters`.",
                "replicate weights",
                columns=names,
            )
    return None


def _named_as_replicates(names: tuple[str, ...]) -> bool:
    first, last = (sum(map(int, re.findall(r"\d{1,9}", names[at]))) for at in (0, -1))
    return bool(_REPLICATE.search(names[0]) or (_WEIGHT.search(names[0]) and last - first >= _LONG))


def _floats(values: pd.Series | pd.DataFrame) -> np.ndarray:
    if isinstance(values, pd.DataFrame) or values.dtype.kind not in "iuf":
        return np.full(len(values), np.nan)
    return values.to_numpy(dtype=float, na_value=np.nan)


def _are_replicates(names: tuple[str, ...], table: np.ndarray, base: np.ndarray | None) -> bool:
    is_named, complete = _named_as_replicates(names), np.isfinite(table).all(axis=1)
    if complete.sum() < _FEWEST:
        return False
    table, own = table[complete], table[complete].mean(axis=1)
    like_answers = (table == table.round()).all() and (
        table.max() <= _HIGHEST_ANSWER or len(np.unique(table)) <= 15
    )
    if base is not None and _are_multiples(table, w := np.nan_to_num(base[complete], posinf=0)):
        # Answers can average the same as weights that hardly vary, but do not rise with them.
        follows = np.ptp(w) > 0 and np.ptp(own) > 0 and np.corrcoef(own, w)[0, 1] > 0.7
        if is_named or follows or (_WEIGHT.search(names[0]) and not like_answers):
            return True
    # They may be factors to multiply the weight by, or belong to a weight that was not given.
    return is_named and (
        _are_multiples(table, np.ones(len(table)))
        or (not like_answers and _are_multiples(table, own))
    )


def _are_multiples(table: np.ndarray, base: np.ndarray) -> bool:
    """Whether each column is the base on average, in light and heavy rows, but far off in some."""
    order = np.argsort(base, kind="stable")[np.sum(base <= 0) :]
    if len(order) < _FEWEST:
        return False
    ratios = table[order] / base[order, None]
    return bool(
        all(abs(half.mean() - 1) < 0.15 for half in np.array_split(ratios, 2))
        and np.median(np.abs(ratios.mean(axis=0) - 1)) < 0.15
        and np.median(np.abs(ratios - 1).max(axis=0)) > 0.25
    )
