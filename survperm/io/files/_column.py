"""A column of any format, and the one rule for which of its values a typed value means."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import isnan
from typing import Any, Literal

import numpy as np
import pandas as pd

from survperm.core import InputError, Message, listing
from survperm.io.files._cells import EXACT_BELOW, as_name, as_text, both_ways, fold, tidy

Role = Literal["number", "weight", "label", "identifier", "auto"]
# A note's kind, and its facts besides `column`. "missing": `values`, and whether `dropped` or kept.
# "counted": `ones` and `zeros`. "codes" and "shared label": `labels`, by code or by category.
Kind = Literal["file", "missing", "counted", "codes", "shared label"]

_BY_CODE = "code:"
_ASKED_BY_CODE = re.compile(r"(?i)code: ?(.+)|.* \(code:(.+)\)")  # the second is how it is shown
_TRUTHS = {"0": "FALSE", "1": "TRUE"}
_LONGEST_PLAIN = 24
_POWERS = np.array([10**places for places in range(_LONGEST_PLAIN + 1)], dtype=float)
_SAMPLE = 1000
_BLOCK = 2**14  # values at a time, so that the work stays in the processor's cache


def which(flags: np.ndarray) -> list[int]:
    """The positions of the flagged values."""
    return np.flatnonzero(flags).tolist()


class Meaning(Message):
    """A note that changes what an answer means, and so belongs beside it."""


@dataclass(frozen=True, eq=False)
class Column:
    """Rows share their values, to be interpreted once. Two values may still be one number."""

    name: str
    at: np.ndarray  # the position of each row's value
    rows: pd.Index  # each row's number in the file
    stored: np.ndarray  # the values as the file has them
    labels: dict[int, str]  # by position
    words: dict[int, str]  # the text of each value that is not plainly a number
    by_mark: dict[str, np.ndarray]  # its number under each decimal mark, or NaN
    numbers: np.ndarray  # its number, where the mark is settled or makes no difference
    present: np.ndarray  # whether it is in some row, and not missing
    role: Role = "auto"
    is_factor: bool = False  # whether its codes are only the positions of its labels

    def find(self, typed: str, notes: list[str]) -> np.ndarray:
        """Which values the user means: those with that label, else that spelling or number."""
        typed = tidy(typed)
        labelled = self.labelled(typed)
        if not labelled:
            found = self._stored_as(typed)
            if typed in _TRUTHS and not found.any():
                return self._stored_as(_TRUTHS[typed])
            code = _ASKED_BY_CODE.fullmatch(typed)
            return self._stored_as(code[1] or code[2]) if code and not found.any() else found
        found = self.flags(labelled) & self.present
        codes = listing(map(self.text, labelled))
        if (self._stored_as(typed) & ~found).any():
            what = f"{typed!r} was taken as the label of {codes}. For the code, write"
            notes.append(self.meaning(f"{what} {_BY_CODE}{typed}."))
        if found.sum() > 1:
            what = f"the codes {codes} share the label {typed!r} and were taken together."
            notes.append(self.meaning(f"{what} For one, write {_BY_CODE}{self.text(labelled[0])}."))
        return found

    def require(self, typed: str, notes: list[str]) -> np.ndarray:
        """As `find`, for a value that has to be there."""
        if not (found := self.find(typed, notes)).any():
            held = sorted(which(self.present), key=np.nan_to_num(self.numbers).__getitem__)
            names = dict.fromkeys(map(self.shown, held))
            raise InputError(f"Column {self.name!r} has no {typed!r}. It holds {listing(names)}.")
        return found

    def labelled(self, typed: str) -> list[int]:
        """The values with this label. An exact match wins."""
        alike = [at for at, label in self.labels.items() if fold(label) == fold(typed)]
        return [at for at in alike if self.labels[at] == typed] or alike

    def number(self, typed: str) -> float:
        """A typed number, as precise as this column's: 0.2 is not 0.2 in single precision."""
        point, comma = both_ways(typed.lower().removeprefix(_BY_CODE).strip())
        number = comma if isnan(point) else point
        return float(np.float32(number)) if abs(number) < 1e38 and self._is_single else number

    def _stored_as(self, typed: str) -> np.ndarray:
        key = as_name if self.role == "identifier" else lambda text: fold(as_name(text))
        point, comma = both_ways(typed)
        near = which((self.by_mark["."] == point) | (self.by_mark[","] == comma))
        spelt, wanted = np.zeros(len(self.stored), dtype=bool), key(typed)
        spelt[[at for at in [*near, *self.words] if key(self.text(at)) == wanted]] = True
        if not (spelt.any() and self.role in ("label", "identifier")):  # there, 01 is not 1
            spelt[[at for at, text in self.words.items() if fold(text) == fold(typed)]] = True
            number = self.number(typed)
            if ":" not in typed and (abs(number) < EXACT_BELOW or not typed.isdecimal()):
                spelt |= self.numbers == number
        return spelt & self.present

    @cached_property
    def _is_single(self) -> bool:
        numbers = self.numbers[np.abs(self.numbers) < 1e38]
        rounded = (numbers != numbers.round()) | (np.abs(numbers) > 2**24)
        return bool(rounded.any() and (numbers.astype(np.float32) == numbers).all())

    @cached_property
    def counts(self) -> np.ndarray:
        """The number of rows that hold each value."""
        return np.bincount(self.at, minlength=len(self.stored))

    def text(self, at: int) -> str:
        """A value as it would be typed."""
        if at in self.words:
            return self.words[at]
        value = self.stored[at]
        if isinstance(value, float) and not value.is_integer() and self._is_single:
            value = np.float32(value)
        return as_text(value)

    def shown(self, at: int) -> str:
        """A value as its user knows it: by its label, if it has one."""
        return self.labels.get(at) or as_name(self.text(at))

    def option(self, name: str, values: Iterable[int]) -> str:
        """An option to paste, that names these values and no others."""
        codes = [_BY_CODE + t if self.labelled(t) else t for t in map(self.text, values)]
        return f"`{name}={ {self.name: [code[:200] for code in dict.fromkeys(codes)][:10]}!r}`"

    def flags(self, values: list[int]) -> np.ndarray:
        """True for the values at these positions."""
        return np.isin(np.arange(len(self.stored)), values)

    def without(self, values: np.ndarray | list[int]) -> "Column":
        """The column with some values missing."""
        present = self.present.copy()
        present[values] = False
        return replace(self, present=present)

    def first(self, flagged: np.ndarray) -> tuple[int, str]:
        """The first flagged value, and the start of a refusal that says where it is."""
        row = flagged[self.at].argmax()
        at = self.at[row]
        return at, f"Column {self.name!r} holds {self.shown(at)[:60]!r} in row {self.rows[row]}"

    def note(self, text: str, kind: Kind = "file", **facts: Any) -> Message:
        return Message(f"Column {self.name!r}: {text}", kind, column=self.name, **facts)

    def meaning(self, text: str, kind: Kind = "file", **facts: Any) -> Meaning:
        return Meaning(self.note(text), kind, column=self.name, **facts)

    def declared_missing(self, spans: Iterable[Iterable[object]]) -> Meaning:
        """The note on ranges of codes that the file itself says are missing."""
        codes = [" to ".join(dict.fromkeys(map(as_text, span))) for span in spans]
        what = f"the file declares {', '.join(codes)} missing."
        return self.meaning(what, "missing", values=codes, dropped=True)


def column_of(
    name: str, cells: np.ndarray, rows: Any = None, labels: Mapping[Any, str] | None = None
) -> Column:
    """A column from its cells, which are numbers, UTF-8 bytes or any objects."""
    if not len(cells):
        raise InputError("The file has no rows of data.")
    rows = pd.RangeIndex(1, len(cells) + 1, name="row") if rows is None else rows
    is_varied = cells.dtype.kind == "S" and len(set(cells[:_SAMPLE].tolist())) > 0.8 * _SAMPLE
    at, stored = (np.arange(len(cells)), cells) if is_varied else _distinct(cells)
    used, by_position = len(stored), {}
    if labels:  # a label that no row has is a label all the same
        known = dict.fromkeys([*stored.tolist(), *labels])
        stored = np.array(list(known), dtype=object)
        by_position = {at: tidy(labels[code]) for at, code in enumerate(known) if labels.get(code)}
    point, comma = _plain_numbers(stored)
    words, others = {}, np.flatnonzero(np.isnan(point) & np.isnan(comma))
    if is_varied and len(others):  # a plain number is read sooner than found again; words are not
        _, first, same = np.unique(cells[others], return_index=True, return_inverse=True)
        at[others], others = others[first][same], np.sort(others[first])
    for odd in others.tolist():
        value = stored[odd]
        if value is not None and value == value and (text := as_text(value)):
            words[odd] = text
            point[odd], comma[odd] = both_ways(text)
    numbers = np.where((point < comma) | (point > comma), np.nan, np.fmin(point, comma))
    present = ~np.isnan(np.fmin(point, comma))
    present[list(words)] = True
    present[used:] = False
    by_mark = {".": point, ",": comma}
    return Column(name, at, rows, stored, by_position, words, by_mark, numbers, present)


def _distinct(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if cells.dtype.kind != "S":
        return pd.factorize(cells, use_na_sentinel=False)
    # pandas would make an object of each cell. A hash of its bytes is ten times as quick.
    width = -(-cells.itemsize // 8)
    parts = cells.astype(f"S{8 * width}", copy=False).view(np.uint64).reshape(-1, width)
    hashes = np.zeros(len(cells), dtype=np.uint64)
    for part in parts.T:
        hashes ^= part
        hashes *= np.uint64(0x9E3779B97F4A7C15)
        hashes ^= hashes >> np.uint64(29)
    at, found = pd.factorize(hashes, size_hint=_SAMPLE)
    stored = np.empty((len(found), width), dtype=np.uint64)
    stored[at] = parts
    if width > 1 and not np.array_equal(stored.take(at, axis=0), parts):
        return _distinct(cells.astype(object))  # two cells share a hash
    return at, stored.view(f"S{8 * width}").ravel()


def _plain_numbers(stored: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`both_ways` all at once, for real numbers and for text like 12, -0.5 or 1,25. Else NaN."""
    if stored.dtype.kind in "biuf":
        return stored.astype(float), stored.astype(float)
    if stored.dtype.kind != "S":
        real = np.array([v if isinstance(v, int | float) else np.nan for v in stored], dtype=float)
        short = [v if type(v) is str and len(v) <= _LONGEST_PLAIN else "" for v in stored]
        point, comma = _plain_numbers(np.array([v.encode(errors="replace") for v in short], "S"))
        return np.fmin(point, real), np.fmin(comma, real)
    blocks = np.split(stored, range(_BLOCK, len(stored), _BLOCK))
    point, comma = zip(*map(_plain_block, blocks), strict=True)
    return np.concatenate(point), np.concatenate(comma)


def _plain_block(texts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    length = np.strings.str_len(texts)
    longest = np.clip(length.max(), 1, _LONGEST_PLAIN)
    chars = texts.view(np.uint8).reshape(len(texts), -1).T[:longest].copy()
    values, is_comma = chars - np.uint8(ord("0")), chars == ord(",")
    is_digit, signed = values < 10, chars[0] == ord("-")
    whole = np.zeros(len(texts))
    digits, marks, places = np.zeros((3, len(texts)), dtype=np.uint8)
    for value, digit, mark in zip(values, is_digit, is_comma | (chars == ord(".")), strict=True):
        whole *= digit * np.uint8(9) + 1
        whole += value * digit
        digits, marks, places = digits + digit, marks + mark, places + digit * marks
    before = digits - places
    from_zero = (values[0] == 0) | (signed & (values[:2][-1] == 0))
    # 007 and very long numbers may be identifiers, whose spelling matters.
    plain = (digits + signed + marks == length) & (marks == (places > 0)) & (before > 0)
    plain &= (before == 1) | ((before <= 15) & ~from_zero)
    whole[signed] *= -1
    whole[~plain] = np.nan
    own = whole / _POWERS.take(places, mode="clip")  # rounded as float() would, up to 15 digits
    if (long := plain & (digits > 15)).any():
        own[long] = np.strings.replace(texts[long], b",", b".").astype(float)
    other = np.where((marks == 0) | ((places == 3) & (before <= 3) & ~from_zero), whole, np.nan)
    has_comma = is_comma.any(axis=0)
    return np.where(has_comma, other, own), np.where(has_comma, own, other)
