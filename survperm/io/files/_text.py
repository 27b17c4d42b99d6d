"""Delimited text: its encoding, its separator and its rows."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from survperm.core import InputError
from survperm.io.files._cells import NUMBER_LIKE, mended
from survperm.io.files._grid import find_grid, read_grid
from survperm.io.files._header import Header, Row, find_header, head_of
from survperm.io.files._limits import LIMITS, check_shape, check_size
from survperm.io.files._regular import read_regular
from survperm.io.files._table import Layout, Table, Wanted

# In order of preference: a comma is more often part of a value than a tab is.
SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", " ": "space"}
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*[\r\n]*', re.IGNORECASE)
_SPACE_AFTER_QUOTE = re.compile(r'" +(?=[,;|\t\r\n]|$)')
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_BACKSLASHED = re.compile(r'\\"(?![,;|\t\r\n]|$)')  # not as a folder's name ends, in "C:\\"
_QUOTING: dict[str, Any] = {"backslashed": {"escapechar": "\\"}, "ignored": {"quotechar": None}}
_QUOTING_NOTES = {
    "backslashed": "A backslash was taken to protect the quotation mark after it.",
    "ignored": "Quotation marks do not pair up, so they were kept as part of the text.",
}
_BLOCK = 2**18


class _QuoteError(InputError):
    """Quotation marks that do not pair up."""


def read_text(path: Path, start: bytes, wanted: Wanted, layout: Layout) -> Table:
    """Read a CSV or TSV file whose first bytes are `start`."""
    encoding = layout.encoding or _detect_encoding(start)
    lines = partial(_lines, path, encoding, layout.encoding is None)
    with closing(lines([])) as opened:
        first_lines = head_of(opened, layout.header_row)
    _refuse_non_text("".join(first_lines))
    separator = layout.separator or _detect_separator(first_lines, wanted, layout.header_row)

    def read(quoting: str) -> Table:
        notes = [f"Read as {encoding} text, {SEPARATORS.get(separator, separator)}-separated."]
        with closing(lines(notes)) as opened:
            head = head_of(_rows(opened, separator, [], quoting), layout.header_row)
        header = find_header(head, wanted, layout.header_row)
        if _has_row_names(head[header.last :], first_lines[header.last :], header):
            header = replace(header, names=["", *header.names])
            notes.append("Each row starts with a name, as R writes, which was ignored.")
        grid = find_grid(head, header, wanted, layout, notes)
        table = Table(list(grid.positions), [], notes, header.names, separator, grid.has_points)
        if layout.names_only:
            return table
        check_shape(_count_lines(path) - header.last, len(grid.positions))
        if quoting == "doubled" and not re.search("[\r\n]", "".join(map("".join, head))):
            with closing(lines(notes, blocks_after=grid.start)) as opened:
                if columns := read_regular(opened, separator, grid):
                    return replace(table, columns=columns)
        with closing(lines(notes)) as opened:
            rows = _rows(opened, separator, notes, quoting)
            return replace(table, columns=read_grid(rows, grid, notes, separator))

    try:
        return read("doubled")
    except _QuoteError:
        if any(map(_BACKSLASHED.search, lines([]))):
            with suppress(_QuoteError):
                return read("backslashed")
        if separator == "\t":  # many programs write tab-separated text with no quoting at all
            with suppress(InputError):
                return read("ignored")
        raise


def _has_row_names(rows: list[Row], lines: list[str], header: Header) -> bool:
    """Whether every row has one cell more than the header, and starts with a name of its own."""
    rows = [row for row in rows if row and row != header.names]
    if len(rows) < 2 or any(len(row) != len(header.names) + 1 for row in rows):
        return False
    names = [row[0] for row in rows]
    if len(set(names)) < len(names) or not any(row[-1] for row in rows):
        return False
    # An unquoted decimal comma adds a cell too, so bare numbers must count upwards.
    counting = all(re.fullmatch("[0-9]{1,9}", name) for name in names) and all(
        int(last) < int(this) for last, this in pairwise(names)
    )
    quoted = all(line.startswith('"') for line in lines if line.strip())
    return quoted or (counting and len(rows) > 5) or not any(map(NUMBER_LIKE.fullmatch, names))


def _count_lines(path: Path) -> int:
    """Counting is far quicker than parsing, so a file that is too long is refused at once."""
    count = 0
    with path.open("rb") as file:
        while count <= 2 * LIMITS["rows"] and (block := file.read(_BLOCK)):
            count += block.count(b"\n") or block.count(b"\r")
    return count


def _detect_encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "UTF-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "UTF-16"
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 10 * min(even, odd):
        return "UTF-16LE" if odd > even else "UTF-16BE"
    return "UTF-8"


def _lines(
    path: Path, encoding: str, guessed: bool, notes: list[str], blocks_after: int | None = None
) -> Generator[str, None, None]:
    """Decoded lines; or, given `blocks_after`, blocks of the whole lines after that many."""
    errors = "surrogateescape" if guessed and encoding == "UTF-8" else "strict"
    longest = LIMITS["characters in a line"]
    try:
        with path.open(encoding=encoding, errors=errors, newline="") as file:
            for _ in range(blocks_after or 0):
                file.readline(longest)
            size = 0 if blocks_after is None else _BLOCK
            while text := file.read(size) + file.readline(longest + 1):
                if len(text) > longest:
                    _refuse_non_text(text)
                    check_size(len(text), "characters in a line")
                yield mended(text if size else text.lstrip("\ufeff"), notes)
    except UnicodeError:
        raise InputError(
            f"The file is not valid {encoding} text. Copy it again, or set `encoding`."
        ) from None


def _refuse_non_text(text: str) -> None:
    if len(_CONTROL.findall(text[:10_000])) > 0.04 * min(len(text), 10_000) + 2:
        raise InputError(
            "The file is neither text nor in a format that can be read. "
            "Save it as CSV, Excel, Stata, SPSS, SAS or R data."
        )
    if re.match(r"\s*(<(!doctype|\?xml|html|table)\b|\[?\s*\{\s*\")", text, re.IGNORECASE):
        raise InputError("The file is a web page, XML or JSON, not a table. Save it as CSV.")


def _detect_separator(head: list[str], wanted: Wanted, header_row: int | None) -> str:
    """The declared separator, else the one that finds the columns and gives rows of one length."""
    if declared := _SEPARATOR_LINE.fullmatch("".join(head[:1])):
        return declared[1]
    quoting = "backslashed" if any(map(_BACKSLASHED.search, head)) else "doubled"

    def merit(separator: str) -> tuple[int, bool, int]:
        rows: list[Row] = []
        with suppress(_QuoteError):
            rows.extend(_rows(head, separator, [], quoting))
        header = find_header(rows, wanted, header_row)
        lengths = Counter(len(row) for row in rows if len(row) > 1)
        regular = max(lengths.values(), default=0)
        return header.matches, bool(regular) and separator != " ", regular

    best = max(SEPARATORS, key=merit)
    return best if any(merit(best)) else ","


def _rows(lines: Iterable[str], separator: str, notes: list[str], quoting: str) -> Iterator[Row]:
    if separator == " ":
        lines = (line.strip() for line in lines)
    reader = csv.reader(
        (_SPACE_AFTER_QUOTE.sub('"', line) if '" ' in line else line for line in lines),
        delimiter=separator,
        skipinitialspace=True,
        strict=True,
        **_QUOTING.get(quoting, {}),
    )
    number, first_spread = 0, None
    try:
        for number, row in enumerate(reader, 1):
            if first_spread is None and reader.line_num != number:
                first_spread = number
            declares_separator = number == 1 and _SEPARATOR_LINE.fullmatch(separator.join(row))
            yield [] if declares_separator else row
    except csv.Error as error:
        raise _QuoteError(
            f"Row {number + 1} cannot be split into cells ({error}). "
            "Look there for a stray quotation mark, or for where the file was cut short."
        ) from None
    if quoting in _QUOTING_NOTES:
        notes.append(_QUOTING_NOTES[quoting])
    if first_spread:
        notes.append(
            f"Quoted text runs over more than one line, first in row {first_spread}. "
            "If it should not, look there for a stray quotation mark."
        )
