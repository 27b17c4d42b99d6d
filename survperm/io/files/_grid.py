"""The table in the rows of a sheet or a text file: header, data, then any footer."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from survperm.core import InputError
from survperm.io.files._cells import MISSING_NUMBER, NUMBER_LIKE, as_text, count_of
from survperm.io.files._column import Column, column_of
from survperm.io.files._header import Header, Row, check_header, count_descriptions, filled
from survperm.io.files._limits import check_shape
from survperm.io.files._table import Layout, Wanted, locate

Numbered = Iterator[tuple[int, Row]]

BLANK = " \t\xa0\x00\x1a"
TOTAL = re.compile(r"(grand )?(totals?|sum|mean|average|gesamt|summe|totale|totaal):?", re.I)
_WITH_POINT = re.compile(r"-?\d+\.(\d\d?|\d{4,})|-?0\.\d+")
_BATCH_CELLS = 100_000
_MOST_FOOTER_ROWS = 20


@dataclass(frozen=True)
class Grid:
    """Where the wanted cells are, as the first rows show."""

    header: Header
    positions: dict[str, int]
    start: int  # how many rows lie above the data
    heading: Sequence[Row]  # the last of those, from the header on
    has_points: bool
    telltale: set[str]  # the names that show a row to be a header again


def find_grid(
    head: Sequence[Row], header: Header, wanted: Wanted, layout: Layout, notes: list[str]
) -> Grid:
    """The wanted columns under a header."""
    check_header(header, layout.header_row)
    both = f"s {header.first} and" if header.first < header.last else ""
    notes.append(f"Column names are in row{both} {header.last}.")
    try:
        positions = locate(header.names, wanted, notes, header.aliases)
    except InputError as error:
        if header.matches:
            raise
        raise InputError(
            f"{error} If the column names are not in row {header.last}, set `header_row`."
        ) from None
    if skipped := count_descriptions(head, header):
        notes.append(f"Ignored {count_of(skipped, 'row')} of units or wording below the names.")
    start = header.last + skipped
    has_points = any(_WITH_POINT.fullmatch(text) for row in head[start:] for text in filled(row))
    names = {
        name  # but not of tick boxes, whose cells hold their column's name
        for at, name in enumerate(map(as_text, head[header.first - 1]))
        for text in filled(row[at] for row in head[start:] if at < len(row))
        if name and text not in (name, "0") and not MISSING_NUMBER.fullmatch(text)
    }
    return Grid(header, positions, start, head[header.first - 1 : start], has_points, names)


def read_grid(rows: Iterable[Row], grid: Grid, notes: list[str], separator: str) -> list[Column]:
    """The wanted columns of all the rows. A sheet's have no `separator`."""
    width, positions = len(grid.header.names), list(grid.positions.values())
    body = islice(enumerate(rows, 1), grid.start, None)
    if not separator:  # a sheet's cells cannot shift, so what lies beside the table is not in it
        body = ((number, row[:width]) for number, row in body)  # type: ignore[assignment]
    data = _without_footer(_without_headers(body, grid, notes), notes)
    picked = (
        (number, [row[at] if at < len(row) else "" for at in positions])
        for number, row in (_aligned(data, grid.header, separator, notes) if separator else data)
    )
    numbers: list[int] = []
    blocks = []
    while batch := list(islice(picked, _BATCH_CELLS // len(positions) + 1)):
        numbers.extend(number for number, _ in batch)
        check_shape(len(numbers), len(positions))
        block = np.array([cells for _, cells in batch], dtype=object).ravel()
        codes, distinct = pd.factorize(block, use_na_sentinel=False)  # equal cells share an object
        blocks.append(distinct[codes].reshape(len(batch), -1))
    if not blocks:
        raise InputError(f"There are no data below the column names in row {grid.header.last}.")
    index = pd.Index(numbers, name="row")
    return [
        column_of(name, np.concatenate([block[:, at] for block in blocks]), index)
        for at, name in enumerate(grid.positions)
    ]


def _without_headers(rows: Numbered, grid: Grid, notes: list[str]) -> Numbered:
    """Drop the header where it comes again, as it does where two exports were joined."""
    known = [filled(row) for row in grid.heading]
    names, positions = grid.telltale if len(known[0]) > 1 else set(), list(grid.positions.values())
    marks = {cell for row in grid.heading for cell in row if filled([cell])}
    marks = {cell for cell in marks if not NUMBER_LIKE.fullmatch(as_text(cell))}
    repeats = []
    for number, row in rows:
        if names and any(row[at] in marks for at in positions if at < len(row)):
            if (texts := filled(row)) in known:
                repeats.append(number)
                continue
            if len(names.intersection(texts)) > max(len(names) / 2, 1):
                raise InputError(
                    f"Row {number} names the columns again, but not as row {grid.header.first} "
                    "does. Give both parts of the file the same columns in the same order."
                )
        yield number, row
    if repeats:
        count = count_of(len(repeats), "row")
        notes.append(f"Ignored {count} where the header comes again, first row {repeats[0]}.")


def _without_footer(rows: Numbered, notes: list[str]) -> Numbered:
    """Drop empty rows, and totals or remarks that no data follow."""
    held: list[tuple[int, Row]] = []
    totals: Counter[str] = Counter()
    last_filled = 0
    for number, row in rows:
        cells = (cell for cell in row if type(cell) is not str or cell.strip(BLANK))
        if (first := next(cells, None)) is None:
            continue
        is_footer = False
        if type(first) is str and not NUMBER_LIKE.fullmatch(first := first.strip()):
            if next(cells, None) is None:  # a remark, if it stands apart or is more than a word
                is_footer = 0 < last_filled < number - 1 or bool(held) or not first.isalnum()
            elif TOTAL.fullmatch(first):
                totals[first.lower()] += 1
                is_footer = totals[first.lower()] == 1  # a second "Average" shows it is an answer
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


def _aligned(rows: Numbered, header: Header, separator: str, notes: list[str]) -> Numbered:
    """Refuse a row with a cell too many or too few, which would shift values sideways."""
    width = len(header.names)
    named = max(at for at, name in enumerate(header.names, 1) if name)
    longest = None
    short: list[tuple[int, int]] = []
    for number, row in rows:
        longest = longest or max(width, len(row))  # every row may end in spare separators
        if len(row) != width:
            if len(row) > longest or filled(row[width:]):
                raise InputError(
                    f"Row {number} has {len(row)} cells but there are {width} column names. "
                    "Put quotes round any value that holds the separator, or name every column."
                )
            if len(row) < named and separator == " ":
                raise InputError(
                    f"Row {number} has {count_of(len(row), 'value')} for {width} column names, and "
                    "spaces do not show which is blank. Write NA there, or save the file as CSV."
                )
            if len(row) < named:
                short.append((number, len(row)))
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
