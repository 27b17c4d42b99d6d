"""How a result's numbers are rounded for a reader."""

from collections.abc import Callable
from math import floor, isfinite, log10

Rounder = Callable[[float], str]
_P_BOUNDS = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05)


def readable(number: float) -> str:
    """Four significant digits, without an exponent for everyday sizes."""
    return f"{number:,.0f}" if 1e3 <= abs(number) < 1e10 else f"{number:.4g}"


def to_match(error: float, size: float) -> Rounder:
    """Round to the decimals that give a standard error three digits.

    Without an error to go by, `size`, the largest of the numbers, gets four.

    >>> [*map(to_match(2.6811, 508.6), [508.6, -9.5796, 2.6811])]
    ['508.60', '-9.58', '2.68']
    """
    scale = error if error > 1e-9 * abs(size) else abs(size) / 10
    if not (isfinite(scale) and 1e-7 <= scale < 1e10):
        return readable
    decimals = max(0, 2 - floor(log10(scale)))
    return lambda number: f"{number:z,.{decimals}f}"


def p_words(pvalue: float, n_resamples: int, exact: bool, digits: int = 4) -> str:
    """Such as '= 0.0213'. If no draw was extreme, the draws only show that p is small."""
    none_extreme = not exact and pvalue * (n_resamples + 1) < 1.5
    bounds = [bound for bound in _P_BOUNDS if none_extreme and pvalue < bound]
    return f"< {bounds[0]}" if bounds else f"= {pvalue:.{digits}g}"
