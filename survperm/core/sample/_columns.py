"""One column of a DataFrame as a checked array."""

from collections.abc import Hashable

import numpy as np
import pandas as pd

from survperm.core._messages import InputError, column_error, unknown_name
from survperm.core.sample._answers import yeses


def check_frame(data: object, role: str = "data") -> None:
    if not isinstance(data, pd.DataFrame):
        kind = f"{type(data).__module__.partition('.')[0]}.{type(data).__name__}"
        kind = kind.removeprefix("builtins.")
        remedy = " Call its to_pandas() first." if hasattr(data, "to_pandas") else ""
        raise InputError(f"The {role} must be a pandas DataFrame, not a {kind}.{remedy}")


def column(data: pd.DataFrame, name: Hashable) -> pd.Series:
    check_frame(data)
    if not isinstance(name, Hashable):
        raise InputError(f"Give a column by its name, not as a {type(name).__name__}.")
    if name not in data.columns:
        raise unknown_name("column", name, data.columns)
    found = data[name]
    if isinstance(found, pd.DataFrame):
        raise InputError(f"More than one column is called {name!r}. Rename all but one.")
    return found


def is_missing(values: pd.Series) -> np.ndarray:
    if pd.api.types.is_float_dtype(values.dtype):
        # Arrow columns keep NaN apart from null, and isna() sees only the null.
        return np.isnan(values.to_numpy(dtype=float, na_value=np.nan))
    return values.isna().to_numpy(dtype=bool)


def refuse_rows(values: pd.Series, bad: np.ndarray, fault: str, remedy: str) -> None:
    """Raise if any row is bad, showing the first."""
    if bad.any():
        first = values.iloc[[int(bad.argmax())]]
        more = f" and {bad.sum() - 1:,} more" if bad.sum() > 1 else ""
        where = f"{first.tolist()[0]!r} in row {first.index.tolist()[0]!r}{more}"
        raise column_error(values.name, f"has {fault}: {where}. {remedy}")


def numbers(
    values: pd.Series, used: np.ndarray, remedy: str = "Correct it or make it missing."
) -> np.ndarray:
    """The column as floats, which must be finite in the rows used."""
    if values.dtype.kind in "mMc":
        raise column_error(values.name, f"holds {values.dtype}. Convert it to numbers.")
    parsed = values
    if values.dtype.kind not in "biuf":
        parsed = pd.to_numeric(values.astype(object), errors="coerce")
        text = used & is_missing(parsed) & ~is_missing(values)
        refuse_rows(values, text, "a value that is not a number", remedy)
    floats = parsed.to_numpy(dtype=float, na_value=np.nan)
    refuse_rows(values, used & np.isinf(floats), "an infinite value", "Correct it or drop the row.")
    return floats


def outcome_numbers(values: pd.Series, used: np.ndarray, ordinal: bool) -> np.ndarray:
    """Yes is 1 and no is 0. Ordered categories have no mean, but their order will do for ranks."""
    is_ordered = isinstance(values.dtype, pd.CategoricalDtype) and values.dtype.ordered
    if is_ordered and ordinal:
        return values.cat.codes.to_numpy(dtype=float)
    if (ones := yeses(values, used)) is not None:
        return values.isin(ones).to_numpy(dtype=float)
    if is_ordered:
        return numbers(values, used, "Use `ranks=True`.")
    if ordinal:
        return numbers(values, used, "Correct it, or number the answers in their order.")
    remedy = "Correct it or make it missing. For kinds of answer, give `compare` a Categorical."
    return numbers(values, used, remedy)


def is_categorical(values: pd.Series) -> bool:
    if values.dtype.kind == "O" and not isinstance(values.dtype, pd.CategoricalDtype):
        # Text, or numbers that NumPy has no type for, such as Arrow's decimals.
        kind = pd.api.types.infer_dtype(values.to_numpy(dtype=object), skipna=True)
        return kind not in ("integer", "floating", "mixed-integer-float", "decimal")
    return isinstance(values.dtype, pd.CategoricalDtype) or values.dtype.kind not in "iufmMc"


def identifiers(values: pd.Series, used: np.ndarray, role: str) -> np.ndarray:
    """Whole numbers in order of first appearance, and -1 where an unused row has none."""
    codes = pd.factorize(values)[0]
    codes = np.where(is_missing(values), -1, codes)
    remedy = f"Every row analysed needs its {role}: fill it in or drop the row."
    refuse_rows(values, used & (codes < 0), f"a missing {role}", remedy)
    return codes
