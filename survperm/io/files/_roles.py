"""Give each stored column its meaning, from what it is for and what the user says of its codes."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from survperm.core import InputError, listing
from survperm.io.files._answers import counted_as_one, describe_codes, is_truth, refuse_non_answers
from survperm.io.files._cells import as_text, count_of, fold
from survperm.io.files._column import Column, Meaning, Role, which
from survperm.io.files._labels import as_categories, with_levels, without_missing_names
from survperm.io.files._numbers import unreadable, with_numbers, with_words_read, witnesses
from survperm.io.files._table import Table

EVERY_COLUMN = "*"

_OTHER_DATE = re.compile(r"\d\d?([-/.])\d\d?\1(\d\d){1,2}( .*)?")


class Codes:
    """An option that lists typed values, for every column or for each by name."""

    def __init__(self, option: str, given: object, loaded: list[str]) -> None:
        self._typed: dict[str, list[str]] = {}
        self._found: set[str] = set()
        by_name = given if isinstance(given, Mapping) else {EVERY_COLUMN: given}
        for name, codes in by_name.items():
            if fold(name) not in {EVERY_COLUMN, *map(fold, loaded)}:
                what = f"`{option}` names {name!r}, which is not a column in use"
                raise InputError(f"{what}: {listing(loaded)}.")
            if isinstance(codes, str) or not isinstance(codes, Iterable):
                codes = [] if codes is None else [codes]
            self._typed.setdefault(fold(name), []).extend(map(as_text, codes))
        self.general = self._typed.get(EVERY_COLUMN, [])

    def own(self, column: Column) -> list[str]:
        return self._typed.get(fold(column.name), [])

    def find(self, column: Column, notes: list[str], codes: list[str] | None = None) -> np.ndarray:
        """Which values the codes mean; by default, all the codes that apply to the column."""
        found = np.zeros(len(column.stored), dtype=bool)
        general = [code for code in self.general if not column.is_factor or column.labelled(code)]
        for code in general + self.own(column) if codes is None else codes:
            if (values := column.find(code, notes)).any():
                self._found.add(code)
                found |= values
        return found

    def unseen(self) -> list[str]:
        return [code for codes in self._typed.values() for code in codes if code not in self._found]


class Reading:
    """A table's columns in their roles. Without `roles`, no one column can stop the reading."""

    def __init__(
        self, table: Table, roles: Mapping[str, Role] | None, decimal: str | None, **typed: object
    ) -> None:
        self._table, self._decimal, self._lenient = table, decimal, roles is None
        self._missing, self._keep, self._yes, self._levels = (
            Codes(name, typed[name], table.names) for name in ("missing", "keep", "yes", "levels")
        )
        self.notes = table.notes
        self.named: dict[str, list[Any]] = {}  # by column, the category that each level means
        self.columns = {
            c.name: self._prepared(replace(c, role=roles[c.name]) if roles else c)
            for c in table.columns
        }
        numeric = (c for c in self.columns.values() if c.role not in ("label", "identifier"))
        self._votes = witnesses(numeric)

    def values(self, name: str) -> Any:
        """A column's value in each row."""
        column = self.columns[name]
        if column.role in ("label", "identifier"):
            values = as_categories(column, self.notes)
        else:
            try:
                values = self._measured(column)[column.at]
            except InputError as error:
                if self._lenient:
                    self.notes.append(f"{error} The column was kept as text.")
                    return as_categories(column, self.notes)
                if column.role == "auto":
                    advice = f"If it holds categories, use `columns={ {name: 'label'}!r}`."
                    raise InputError(f"{error} {advice}") from None
                raise
        if levels := self._levels.own(column):
            values, self.named[name] = with_levels(column, values, levels, self.notes)
        return values

    def numeric(self, column: Column) -> Column:
        """A column with a number for each value, whatever its role."""
        column = with_words_read(column, self.notes)
        column = with_numbers(column, self._decimal, self._votes, self._table)
        column = self._without_missing(column)  # 9.999 or $9,999 had no value until now
        refuse_non_answers(column, self._keep.find(column, self.notes))
        return column

    def note_unseen_codes(self) -> None:
        if unseen := listing(self._missing.unseen()):
            self.notes.append(Meaning(f"Declared missing, but found in no cell: {unseen}.", "file"))

    def _measured(self, column: Column) -> np.ndarray:
        kept = self._keep.find(column, self.notes)
        refuse_non_answers(column, kept)
        yes = self._yes.own(column) or (self._yes.general if column.role == "number" else [])
        if len(yes) > 1:
            raise InputError(f"`yes` takes one value for {column.name!r}, not {listing(yes)}.")
        if yes or column.role == "number" or is_truth(column):
            ones = counted_as_one(column, yes[0] if yes else None, kept, self.notes)
            if ones is not None:
                return np.where(column.present, ones, np.nan)
        column = self.columns[column.name] = self.numeric(column)
        if column.role != "weight":
            describe_codes(column, kept, self.notes)
        return np.where(column.present, column.numbers, np.nan)

    def _prepared(self, column: Column) -> Column:
        column = self._without_missing(column)
        if column.role == "auto" and not self._yes.own(column):
            column = replace(column, role=_guess_role(with_words_read(column, []), self.notes))
        if column.role in ("label", "identifier"):
            return without_missing_names(column, self.notes)
        return with_words_read(column, self.notes)

    def _without_missing(self, column: Column) -> Column:
        codes = None
        if column.role == "identifier":  # 9 for "refused" must not remove cluster 9
            codes = self._missing.own(column)
        found = self._missing.find(column, self.notes, codes)
        if found.any():
            names = list(dict.fromkeys(map(column.shown, which(found))))
            rows = count_of(column.counts[found].sum(), "row")
            what = f"{listing(names)} declared missing ({rows})."
            self.notes.append(column.meaning(what, "missing", values=names, dropped=True))
            column = column.without(found)
        for at in [] if codes is None else which(self._missing.find(column, [])):
            advice = f"If it means missing here too, set {column.option('missing', [at])}."
            what = f"{column.text(at)!r} was kept as an identifier. {advice}"
            kept = [column.text(at)]
            self.notes.append(column.meaning(what, "missing", values=kept, dropped=False))
        return column


def _guess_role(column: Column, notes: list[str]) -> Role:
    """Still "auto" for numbers, and for what is mostly numbers and will be refused."""
    present, words = column.present, unreadable(column)
    texts = [text for at, text in column.words.items() if present[at]]
    if 0 < present.sum() == sum(present[at] for at in column.labels) or (
        words.sum() > present.sum() / 2
        and column.counts[words].sum() > column.counts[present].sum() / 2
        and not is_truth(column)
        and not all(map(_OTHER_DATE.fullmatch, texts))  # which could have the day or month first
    ):
        notes.append(column.note("read as categories."))
        return "label"
    numbers = column.numbers[present]
    if (
        texts
        and all(map(str.isdecimal, texts))
        and (numbers == numbers.round()).all()
        and (
            max(map(len, texts)) > 15
            or len(set(numbers)) < len({column.text(at) for at in which(present)})
        )
    ):
        notes.append(column.note("read as identifiers, which numbers would merge."))
        return "identifier"
    return "auto"
