"""Outcomes that are answers and not numbers: yes and no, and kinds such as a marital status."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from survperm.core._messages import column_error, listing
from survperm.core.sample._groups import in_order

YES = {"yes", "y", "true", "checked", "selected", "mentioned"}
NO = {"no", "n", "false", "unchecked", "not selected", "not mentioned"}
YES |= {"oui", "ja", "sí", "sì", "si", "sim"}
NO |= {"non", "nein", "nee", "não"}
_MOST_ANSWERS = 50


def without_code(label: str) -> str:
    """Labels often repeat their code, as in "1. Yes" or "[8] Refused"."""
    return re.sub(r"^[(\[]?-?\d+(?:[.:)\]]| [-=]| (?=(?i:yes|no)$)) *", "", label)


def plain_answers(labels: Iterable[str]) -> list[str]:
    """Each label as it would stand in `YES` or `NO`.

    >>> plain_answers(["1. Yes, always", "No, never "])
    ['yes', 'no']
    """
    answers = [" ".join((without_code(label) or label).casefold().split()) for label in labels]
    starts = [re.split(r"\W", answer)[0] for answer in answers]
    return starts if len(set(answers)) == 2 and set(starts) == {"yes", "no"} else answers


def yeses(values: pd.Series, used: np.ndarray) -> list[Any] | None:
    """The spellings of yes, if the rows used hold only the words for yes and no."""
    if values.dtype.kind in "biufmMc":
        return None
    held = values[used].dropna().astype(object).tolist()
    if not (held and all(isinstance(value, str) for value in held)):
        return None
    held = list(dict.fromkeys(held))
    answers = plain_answers(held[:_MOST_ANSWERS])
    if len(held) > _MOST_ANSWERS or not set(answers) <= YES | NO:
        return None
    return [value for value, answer in zip(held, answers, strict=True) if answer in YES]


def shares_to_compare(values: pd.Series, used: np.ndarray) -> dict[Any, np.ndarray]:
    """For each kind of answer, 1 in the rows that give it, else 0 or missing. Of two, one will do.

    It is empty for a column of numbers or of ordered answers.
    """
    if values.dtype.kind in "biufmMc":
        return {}

    def share_of(answers: list[Any]) -> np.ndarray:
        return np.where(values.isna(), np.nan, values.isin(answers).to_numpy(dtype=float))

    if (yes := yeses(values, used)) is not None:
        return {yes[0] if yes else "Yes": share_of(yes)}
    if not _holds_kinds(values[used].dropna()):
        return {}
    codes, found = pd.factorize(values)
    kinds, present = found.tolist(), np.unique(codes[used & (codes >= 0)]).tolist()
    if len(present) > _MOST_ANSWERS:
        raise column_error(
            values.name,
            f"has {len(present):,} different answers ({listing(kinds[at] for at in present)}), and "
            f"the most whose shares can be compared is {_MOST_ANSWERS}. Merge the rare ones.",
        )
    answers = [kinds[at] for at in in_order(values, kinds, present)]
    return {answer: share_of([answer]) for answer in answers[len(answers) == 2 :]}


def _holds_kinds(values: pd.Series) -> bool:
    """Among numbers, a stray word is a mistake to point out and no kind of answer."""
    if isinstance(values.dtype, pd.CategoricalDtype):
        return not values.dtype.ordered
    is_word = pd.to_numeric(values.astype(object), errors="coerce").isna()
    return bool(is_word.mean() > 0.5) and pd.api.types.infer_dtype(values[is_word]) == "string"
