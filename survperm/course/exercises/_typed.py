"""Numbers as people type them.

The web pages read an answer with these same patterns, so each must also be valid in JavaScript.
"""

import re
from dataclasses import dataclass
from enum import StrEnum
from math import isfinite
from typing import Any

import numpy as np

TIDYING = (
    (r"^[^=<>]*[=≈]|^\s*(?:about|~)", ""),  # p = 0.03
    (r"[−–—‐]", "-"),
    (r"per ?cent(?:age points?)?", "%"),
    (r" (?:out of|of|in) |÷", "/"),
    (r"([0-9])[\s_'’](?=[0-9]{3}(?![0-9]))", r"\1"),  # 6 000
    (r"\s*([-+/%])\s*", r"\1"),
    (r"^\s+|\.?\s*$", ""),
    (r"^([-+]?(?:0?|[0-9]{4,})),", r"\1."),  # 0,029
    (r",(?![0-9]{3}(?![0-9]))(?=[0-9])", "."),  # 14,5
)
COMMA_IN_DOUBT = r"^[-+]?[0-9]{1,3},[0-9]{3}%?$"  # 1,426 is either 1426 or 1.426
THOUSANDS = (r"([0-9]),(?=[0-9]{3}(?![0-9]))", r"\1")
_DECIMAL = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?"
NUMBER = rf"^({_DECIMAL})(?:(%)|/({_DECIMAL}))?$"
_BETWEEN_ENDS = r" to | and |;|,(?=[-− ]|[0-9]*\.)"  # but not a decimal comma


class Form(StrEnum):
    PLAIN = "plain"
    PERCENT = "percent"
    FRACTION = "fraction"
    COMMA_IN_DOUBT = "comma"
    UNREADABLE = "unreadable"


@dataclass(frozen=True)
class Reading:
    form: Form
    value: float = 0  # 38 for "38%"


def read_number(given: Any, *, expects_thousands: bool) -> Reading:
    """A number in any wrapping: text, a fraction, or an array or Series of one."""
    if isinstance(given, str):
        return _read_text(given, expects_thousands)
    try:
        return _if_finite(Form.PLAIN, np.asarray(given, dtype=float).item())
    except (TypeError, ValueError, OverflowError):
        return Reading(Form.UNREADABLE)


def read_ends(given: Any) -> list[Any]:
    """The parts of what may be an interval: a `ConfidenceInterval`, a pair, or text."""
    if isinstance(given, str):
        return re.split(_BETWEEN_ENDS, given.strip(" ()[]"))
    if hasattr(given, "low") and hasattr(given, "high"):
        return [given.low, given.high]
    return list(given) if np.iterable(given) else [given]


def _read_text(text: str, expects_thousands: bool) -> Reading:
    text = text.lower()
    for pattern, replacement in TIDYING:
        text = re.sub(pattern, replacement, text)
    if re.match(COMMA_IN_DOUBT, text) and not expects_thousands:
        return Reading(Form.COMMA_IN_DOUBT)
    if not (parts := re.match(NUMBER, re.sub(*THOUSANDS, text))):
        return Reading(Form.UNREADABLE)
    top, percent, bottom = parts.groups()
    if bottom is None:
        return _if_finite(Form.PERCENT if percent else Form.PLAIN, float(top))
    return _if_finite(Form.FRACTION, float(top) / float(bottom) if float(bottom) else np.nan)


def _if_finite(form: Form, value: float) -> Reading:
    return Reading(form, value) if isfinite(value) else Reading(Form.UNREADABLE)
