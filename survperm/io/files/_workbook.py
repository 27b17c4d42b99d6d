"""Excel and OpenDocument workbooks: which sheet, and its merged cells."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

import numpy as np

from survperm.core import InputError, listing
from survperm.io.files._calamine import Calamine
from survperm.io.files._cells import count_of, fold
from survperm.io.files._column import Column, Meaning, column_of
from survperm.io.files._grid import find_grid, read_grid
from survperm.io.files._header import Row, filled, find_header, head_of
from survperm.io.files._table import Layout, Table, Wanted, called, the_only
from survperm.io.files._xlsx import UNCALCULATED, Percent, Xlsx

# The stream that holds a locked .xlsx, and the first two records of a locked .xls.
_LOCKED = "EncryptedPackage".encode("utf-16-le") + rb"|\x09\x08\x10\0(?s:.{16})(\x86\0{3})?/\0"


def read_workbook(path: Path, is_zip: bool, wanted: Wanted, layout: Layout) -> Table:
    """Read the named sheet, else the one sheet that has the wanted columns."""
    if is_zip:
        with ZipFile(path) as archive:
            if not re.search(r"(?im)^content\.xml$|workbook\.bin$", "\n".join(archive.namelist())):
                return _read(Xlsx(archive), wanted, layout)
            if damaged := archive.testzip():  # calamine would trust the sizes that it claims
                raise BadZipFile(f"bad checksum in {damaged}")
    try:
        book = Calamine(path)
    except Exception as error:
        if "password" in str(error).lower() or re.search(_LOCKED, path.read_bytes()):
            raise InputError("The workbook has a password. Save a copy without one.") from None
        if "cell limit" in str(error).lower():
            advice = "Delete any stray cells far from the table, or save it as .xlsx or CSV."
            raise InputError(f"A sheet spans too many cells. {advice}") from None
        raise
    return _read(book, wanted, layout)


def _read(book: Xlsx | Calamine, wanted: Wanted, layout: Layout) -> Table:
    name, width = _choose_sheet(book, wanted, layout)
    notes = [f"Read the sheet {name!r} of a workbook."]
    merged = defaultdict(list)
    for (top, left), (bottom, _) in book.merged(name, 1 if layout.names_only else width):
        if bottom > top:
            merged[top].append((left, bottom))
    if merged:
        notes.append("Cells merged over several rows give their value to each row.")

    def rows() -> Iterator[Row]:
        """A cell merged over several rows is stored in the first alone, but is meant for all."""
        running: dict[int, tuple[int, Any]] = {}
        for number, row in enumerate(book.rows(name)):
            running |= {at: (end, row[at]) for at, end in merged.get(number, ()) if at < len(row)}
            for at, (bottom, value) in running.items():
                if number <= bottom:
                    row += [""] * (at + 1 - len(row))
                    row[at] = value
            yield row

    head = head_of(rows(), layout.header_row)
    grid = find_grid(head, find_header(head, wanted, layout.header_row), wanted, layout, notes)
    columns = [] if layout.names_only else read_grid(rows(), grid, notes, "")
    if hidden := columns and columns[0].rows.intersection(list(book.hidden)).tolist():
        what = f"Used {count_of(len(hidden), 'hidden row')}, first row {min(hidden)}."
        notes.append(Meaning(f"{what} To leave rows out, delete them or use `where`.", "file"))
    columns = [_as_shown(column, wanted, notes) for column in columns]
    return Table(list(grid.positions), columns, notes, grid.header.names, None, grid.has_points)


def _as_shown(column: Column, wanted: Wanted, notes: list[str]) -> Column:
    """Refuse formulas without results. Per cents beside plain numbers stay text, as in a CSV."""
    if formulas := [at for at, text in column.words.items() if text == UNCALCULATED]:
        found = column.first(column.flags(formulas))[1]
        notes.append(f"{found}. Open the workbook in a spreadsheet, recalculate it and save it.")
        if wanted:
            raise InputError(notes[-1])
    shares = [at for at, text in column.words.items() if text.endswith("%")]
    is_mixed = np.isfinite(np.fmin(*column.by_mark.values())).any()
    if is_mixed or {type(value) for value in column.stored[shares]} != {Percent}:
        return column
    notes.append(column.meaning("cells shown as per cents were read as shares, so 41% is 0.41."))
    stored = np.array([getattr(value, "share", value) for value in column.stored], dtype=object)
    return column_of(column.name, stored[column.at], column.rows)


def _choose_sheet(book: Xlsx | Calamine, wanted: Wanted, layout: Layout) -> tuple[str, int]:
    """Its name, and how many of its columns are wanted."""
    merits, widths = {}, {}
    for name in called(layout.sheet, book.names):
        head = head_of(book.rows(name), layout.header_row)
        header = find_header(head, wanted, layout.header_row)
        widths[name] = len(wanted or filled(header.names))
        # Not a sheet of notes, nor a codebook that lists the wanted names down a column.
        is_table = (
            sum(map(bool, header.names)) > 1
            and len(head) > header.last
            and header.last == find_header(head, None, layout.header_row).last
        )
        merits[name] = header.matches, is_table
    best = max(merits.values(), default=(0, False))
    if len(merits) > 1 and wanted and best[0] < len(set(map(fold, wanted))):
        raise InputError(
            f"No sheet has all of the columns {listing(wanted)}. The sheets are {listing(merits)}: "
            "check the spelling, or choose one with `sheet`."
        )
    return (name := the_only([n for n, merit in merits.items() if merit == best])), widths[name]
