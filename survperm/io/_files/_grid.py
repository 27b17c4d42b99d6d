"""Find the table among the rows of a sheet or a text file: header, data, then any footer."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd

from survperm.core._errors import InputError
from survperm.io._files._cells import Layout, Table, as_text, cells_of, count_of, fold, locate
from survperm.io._files._limits import check_shape, check_size

Row = Sequence[Any]

HEAD_ROWS = 100
_BATCH_ROWS = 20_000
_MOST_FOOTER_ROWS = 20
_TOTAL = re.compile(r"(grand )?(totals?|sum|mean|average|gesamt|summe|totale|totaal):?")
_NUMBER_LIKE = re.compile(r"[-+]?[\d.,]+")


@dataclass(frozen=True)
class Header:
    """The row of column names."""

    number: int
    names: list[str]
    matches: int  # how many of the wanted columns it has


def find_header(
    head: Sequence[Row], wanted: Collection[str] | None, header_row: int | None
) -> Header:
    """The row with most of the wanted names, else the first that is about as full as any."""
    keys = {fold(name) for name in wanted or ()}
    filled = [_filled(row) for row in head]
    fullest = max(map(len, filled), default=0)

    def matches(at: int) -> int:
        return len(keys.intersection(map(fold, filled[at]))) if keys else 0

    def is_full(at: int) -> bool:
        return len(filled[at]) > fullest * 0.6

    if header_row is None:
        at = max(range(len(head)), key=lambda at: (matches(at), is_full(at)), default=0)
    else:
        at = header_row - 1
    if at >= len(head) or not filled[at]:
        return Header(at + 1, [], 0)
    return Header(at + 1, [as_text(cell) for cell in head[at]], matches(at))


def head_of(rows: Iterator[Row], header_row: int | None) -> list[Row]:
    """The first rows, among which the header is sought."""
    return list(islice(rows, HEAD_ROWS + (header_row or 0)))


def read_grid(
    rows: Iterator[Row], wanted: Collection[str] | None, layout: Layout, notes: list[str]
) -> Table:
    """The wanted columns. Other cells are dropped as each row goes by."""
    head = head_of(rows, layout.header_row)
    header = find_header(head, wanted, layout.header_row)
    _check_header(header, layout.header_row)
    notes.append(f"Column names are in row {header.number}.")
    positions = locate(header.names, wanted, notes)
    if layout.names_only:
        return Table(list(positions), [], notes)
    body = enumerate(chain(head[header.number :], rows), header.number + 1)
    data = _aligned(_without_footer(body, notes), header, notes)
    pick = itemgetter(*positions.values())
    picked = ((number, pick(row)) for number, row in data)
    numbers: list[int] = []
    blocks = []
    while batch := list(islice(picked, _BATCH_ROWS)):
        numbers.extend(number for number, _ in batch)
        check_shape(len(numbers), len(positions))
        block = np.array([cells for _, cells in batch], dtype=object).ravel()
        codes, distinct = pd.factorize(block)  # so that equal cells share one object
        blocks.append(distinct[codes].reshape(len(batch), -1))
    if not blocks:
        raise InputError(f"There are no data below the column names in row {header.number}.")
    index = pd.Index(numbers, name="row")
    columns = [
        cells_of(name, np.concatenate([block[:, at] for block in blocks]), index)
        for at, name in enumerate(positions)
    ]
    return Table(list(positions), columns, notes)


def _filled(row: Row) -> list[str]:
    return [text for cell in row if cell != "" and (text := as_text(cell))]


def _check_header(header: Header, header_row: int | None) -> None:
    names = [name for name in header.names if name]
    if not names:
        where = "The file is empty." if header_row is None else f"Row {header_row} is empty."
        raise InputError(where)
    numeric = sum(bool(_NUMBER_LIKE.fullmatch(name)) for name in names)
    if header_row is None and not header.matches and numeric > len(names) / 2:
        raise InputError(
            f"Row {header.number} looks like data, not column names. Add a row of names, "
            "or say where it is with `header_row`."
        )


def _without_footer(rows: Iterable[tuple[int, Row]], notes: list[str]) -> Iterator[tuple[int, Row]]:
    """Drop empty rows, and totals or remarks that no data follow."""
    held: list[tuple[int, Row]] = []
    last_filled = 0
    for number, row in rows:
        filled = (
            cell for cell in row if (cell.strip(" \t\xa0\x00\x1a") if type(cell) is str else 1)
        )
        first = next(filled, None)
        if first is None:
            check_size(number, "rows")
            continue
        is_footer = False
        if type(first) is str:
            stands_apart = bool(last_filled) and (number > last_filled + 1 or bool(held))
            is_footer = _is_footer(first.strip(), next(filled, None) is None, stands_apart)
        last_filled = number
        if is_footer and len(held) < _MOST_FOOTER_ROWS:
            held.append((number, row))
            continue
        if held:
            yield from held
            held = []
        yield number, row
    if held:
        notes.append(
            f"Ignored {count_of(len(held), 'row')} of totals or remarks, from row {held[0][0]} on."
        )


def _is_footer(first: str, alone: bool, stands_apart: bool) -> bool:
    if alone and not _NUMBER_LIKE.fullmatch(first):
        return stands_apart or not first.isalnum()
    return _TOTAL.fullmatch(first.lower()) is not None


def _aligned(
    rows: Iterable[tuple[int, Row]], header: Header, notes: list[str]
) -> Iterator[tuple[int, Row]]:
    """Rows as long as the header. A cell too many or too few would shift values between columns."""
    width = len(header.names)
    named = max(at for at, name in enumerate(header.names, 1) if name)
    longest = None
    short: list[tuple[int, int]] = []
    for number, row in rows:
        longest = longest or max(width, len(row))  # every row may end in spare separators
        if len(row) != width:
            if len(row) > longest or _filled(row[width:]):
                raise InputError(
                    f"Row {number} has {len(row)} cells but there are {width} column names. "
                    "Put quotes round any value that holds the separator, or name every column."
                )
            if len(row) < named:
                short.append((number, len(row)))
            row = [*row, *[""] * (width - len(row))]
        yield number, row
    # Some programs always omit empty cells at the end of a row; one short row alone is damage.
    if len(short) == 1:
        raise InputError(
            f"Row {short[0][0]} has {count_of(short[0][1], 'cell')} but there are {width} column "
            "names. The file may have been cut short: copy it again, or complete the row."
        )
    if short:
        notes.append(
            f"{len(short):,} rows stop short of the last column, first row {short[0][0]}. "
            "Their last cells were taken to be empty."
        )
