"""Covariates as the columns of a model."""

import numpy as np
import pandas as pd

from survperm.core._messages import column_error
from survperm.core.sample._columns import is_categorical, numbers

_MOST_CELLS = 50_000_000  # rows × columns
_MOST_COLUMNS = 1000  # a fit takes time in their square
_MANY_CATEGORIES = 50


def model_matrix(
    predictors: list[pd.Series], used: np.ndarray
) -> tuple[np.ndarray, np.ndarray | None]:
    """An intercept and the covariates. If one has many categories, they are returned apart, as
    the fit can take out their means in one pass."""
    n, absorbed = int(used.sum()), None
    coded = [pd.factorize(each[used])[0] if is_categorical(each) else None for each in predictors]
    widths = [1 if codes is None else int(codes.max()) for codes in coded]
    parts = [np.ones((n, 1))]
    for values, codes, width in zip(predictors, coded, widths, strict=True):
        if codes is None:
            floats = numbers(values, used)[used]
            parts.append((floats - floats[0])[:, None])  # a large offset would cost digits
            continue
        is_widest = width == max(widths)
        if is_widest and n * sum(widths) > _MOST_CELLS:
            raise _too_many(values, width, f"{_MOST_CELLS:,} for rows times categories")
        if is_widest and absorbed is None and width > _MANY_CATEGORIES:
            absorbed = codes
        elif sum(widths) - max(widths) > _MOST_COLUMNS:
            raise _too_many(values, width, f"{_MOST_COLUMNS:,} beside the largest covariate's")
        else:
            parts.append(codes[:, None] == np.arange(1, width + 1))
    return np.hstack(parts), absorbed


def refuse_if_it_fixes_the_group(values: pd.Series, g: np.ndarray) -> None:
    if not is_categorical(values):
        return
    codes, found = pd.factorize(values)
    if len(pd.unique(2 * codes + g)) == len(found):
        raise column_error(
            values.name,
            f"has {len(found):,} categories, and none holds both groups. Such covariates determine "
            "the group, so no difference is left to test. If it is an id, leave it out.",
        )


def _too_many(values: pd.Series, width: int, limit: str) -> ValueError:
    return column_error(
        values.name,
        f"has {width + 1:,} categories, too many for a covariate: the limit is {limit}. Merge "
        "categories, or convert the column if it holds numbers. If it is an id, leave it out.",
    )
