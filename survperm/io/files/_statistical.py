"""Stata, SPSS and SAS files, through pyreadstat."""

import codecs
import mmap
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from survperm.core import InputError, listing
from survperm.io.files._cells import mended
from survperm.io.files._column import column_of
from survperm.io.files._limits import check_shape
from survperm.io.files._table import Layout, Table, Wanted, locate

READERS = {"Stata": "dta", "SPSS": "sav", "SAS transport": "xport", "SAS": "sas7bdat"}
_XPT_RECORD = 80
_XPT_MEMBER = re.compile(
    rb"HEADER RECORD\*{7}MEMB(?:ER|V8)  HEADER RECORD.{119}SAS {5}(\w{1,32}?)(?: |SASDATA)"
)


def read_statistical(path: Path, kind: str, wanted: Wanted, layout: Layout) -> Table:
    """Read the wanted variables, with their value labels. Codes declared missing become empty."""
    import pyreadstat

    reader, encoding = getattr(pyreadstat, f"read_{READERS[kind]}"), layout.encoding
    read = partial(reader, str(path), disable_datetime_conversion=True)
    if encoding is None and kind in ("SPSS", "SAS"):  # these name their encoding, as a rule rightly
        with suppress(UnicodeError, pyreadstat.ReadstatError):
            return _table(path, kind, read, lambda text, _: text, wanted, layout)

    def decode(text: str, notes: list[str]) -> str:
        raw = text.encode("latin-1")
        if encoding is None:
            return mended(raw.decode("utf-8", "surrogateescape"), notes)
        if "\ufffd" in (text := codecs.decode(raw, encoding, "replace")):
            notes.append(f"Some bytes are not {encoding} text, and show as \ufffd.")
        return text

    # Latin-1 gives each byte back as it is, to be decoded here, where no one byte stops the rest.
    return _table(path, kind, partial(read, encoding="ISO-8859-1"), decode, wanted, layout)


def _table(
    path: Path,
    kind: str,
    read: Callable[..., tuple[pd.DataFrame, Any]],
    decode: Callable[[str, list[str]], str],
    wanted: Wanted,
    layout: Layout,
) -> Table:
    notes = [f"Read as {kind} data."]

    def decoded(value: Any) -> Any:
        return decode(value, notes) if isinstance(value, str) and not value.isascii() else value

    _, about = read(metadataonly=True, **({"user_missing": True} if kind == "SPSS" else {}))
    n_rows = _transport_rows(path, about) if kind == "SAS transport" else about.number_rows
    names = [decoded(name or "") for name in about.column_names]
    positions = locate(names, wanted, notes)
    for label in about.column_labels:
        decoded(label)  # for the note, which explains why the file's own encoding was not used
    if layout.names_only:
        return Table(list(positions), [], notes, names)
    stored = {name: about.column_names[at] for name, at in positions.items()}
    check_shape(n_rows or 0, len(stored))
    data, about_data = read(usecols=list(set(stored.values())))
    check_shape(len(data), len(stored))
    columns = []
    for name, variable in stored.items():
        cells = data[variable].to_numpy()
        if cells.dtype == object:
            cells = np.array(list(map(decoded, cells)), dtype=object)
        labels = about_data.variable_value_labels.get(variable, {})
        labels = {decoded(code): decoded(label) for code, label in labels.items()}
        columns.append(column_of(name, cells, labels=labels))
        if spans := about.missing_ranges.get(variable):
            notes.append(columns[-1].declared_missing((s["lo"], s["hi"]) for s in spans))
    return Table(list(positions), columns, notes, names, has_points=True)


def _transport_rows(path: Path, about: Any) -> int:
    """Count an XPT file's rows. It has no count of its own, so a cut shows only at its end."""
    width = sum(about.variable_storage_width.values())
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        if len(tables := _XPT_MEMBER.findall(content)) > 1:
            raise InputError(
                f"The file holds the tables {listing(name.decode('latin-1') for name in tables)}. "
                "Export the one that you need to a file of its own."
            )
        start = content.find(b"HEADER RECORD*******OBS") + _XPT_RECORD
        rows, spare = divmod(len(content) - start, width)
        if len(content) % _XPT_RECORD or content[len(content) - spare :].strip(b" \x00"):
            raise EOFError("it ends in the middle of a row")
    return rows
