"""What every format is asked for and what it gives: the chosen columns of one table."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from survperm.core import InputError, listing, unknown_name
from survperm.io.files._cells import fold
from survperm.io.files._column import Column

Wanted = Collection[str] | None  # None asks for every named column


@dataclass(frozen=True)
class Layout:
    """What the user says about a file's form. None leaves it to be detected."""

    sheet: str | None = None
    header_row: int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    names_only: bool = False  # stop at the column names


@dataclass(frozen=True)
class Table:
    """The chosen columns of a file, and what was assumed to get them."""

    names: list[str]
    columns: list[Column]
    notes: list[str]
    all_names: list[str]  # of the columns that were not chosen too
    separator: str | None = None
    has_points: bool = False  # whether its first rows have a decimal point, in any column


def loosely(name: str) -> str:
    """A name without its punctuation, so that any may join a question to its option."""
    return re.sub(r"[\W_]+", "", fold(name))


def locate(
    names: Sequence[str], wanted: Wanted, notes: list[str], aliases: Iterable[tuple[str, int]] = ()
) -> dict[str, int]:
    """The position of each wanted column, under the name that it was asked for by."""
    repeats = Counter(names)
    numbered = {
        name if repeats[name] == 1 else f"{name} (column {at + 1})": at
        for at, name in enumerate(names)
        if name
    }
    if not numbered:
        raise InputError("No column of the file has a name.")
    if wanted is None:
        return numbered
    alike, known_as = defaultdict(set), defaultdict(set)
    for at in numbered.values():
        alike[fold(names[at])].add(at)
    for alias, at in aliases:
        known_as[alias].add(at)
    positions = {}
    for name in wanted:
        found = {numbered[name]} if name in numbered else alike[fold(name)]
        found = found or known_as[loosely(name)]
        if not found:
            raise unknown_name("column", name, numbered)
        if len(found) > 1:
            choices = " or ".join(repr(known) for known, at in numbered.items() if at in found)
            raise InputError(f"More than one column is called {name!r}. Ask for {choices}.")
        (positions[name],) = found
        if name not in numbered:
            notes.append(f"Took {name!r} to mean the column {names[positions[name]]!r}.")
    return positions


def called(sheet: str | None, names: list[str]) -> list[str]:
    """Those of a file's tables that the option `sheet` leaves to choose from."""
    named = [name for name in names if sheet is None or fold(name) == fold(sheet)]
    if sheet is not None and not named:
        raise unknown_name("sheet", sheet, names)
    return named


def the_only(names: list[str]) -> str:
    """The one table that could hold the data."""
    if not names:
        raise InputError("The file holds no table.")
    if len(names) > 1:
        raise InputError(f"The data could be in any of {listing(names)}. Choose one with `sheet`.")
    return names[0]
