"""Recognise a file by its first bytes, unpack it if need be, and hand it to its reader."""

import os
import re
import zipfile
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import IO

from survperm.core import InputError, listing
from survperm.io.files._limits import check_size
from survperm.io.files._r import read_r
from survperm.io.files._statistical import READERS, read_statistical
from survperm.io.files._table import Layout, Table, Wanted, called, the_only
from survperm.io.files._text import SEPARATORS, read_text
from survperm.io.files._workbook import read_workbook

_COMPRESSED = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh\d1AY&SY", "lzma": rb"\xfd7zXZ"}
_UNREAD = {
    "an SPSS portable (.por) file": rb"(?s).{40}(ASCII|EBCDIC) SPSS PORT FILE|.{440,480}SPSSPORT",
    "a SAS CPORT file": rb"\*\*COMPRESSED\*\*",
    "a Parquet or Arrow file": rb"PAR1\x15|ARROW1\x00",
    "a 7z, RAR or Zstandard archive": rb"7z\xbc\xaf|Rar!\x1a|\(\xb5/\xfd",
    "a tar archive": rb"(?s).{257}ustar(\x0000|  \x00)",
    "an encrypted SPSS file": rb"(?s).{8}ENCRYPTEDSAV",
    "a PDF document": rb"%PDF-",
}
_MARKS = {
    "zip": rb"PK\x03\x04",
    "workbook": rb"\xd0\xcf\x11\xe0",
    "Stata": rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01",
    "SPSS": rb"\$FL[23]",
    "SAS transport": rb"HEADER RECORD\*{7}LIB",
    "SAS": rb"\x00{12}\xc2\xea\x81\x60",
    "R": rb"RD[AX][23]\r?\n|X\n\x00\x00\x00[\x02\x03]|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n",
    **_COMPRESSED,
    **_UNREAD,
}
_CLUTTER = re.compile(r"(^|/)(\.\w|__MACOSX|~\$)|/$|\.(pdf|docx?|rtf|html?|md|do|sps|sas|r)$", re.I)
_DOCUMENT = re.compile(r"read.?me|code.?book|dictionary|licen[cs]e|variables|metadata", re.I)
_WORKBOOK_PART = re.compile(r"xl[/\\]|_rels[/\\]\.rels$|content\.xml$", re.I)
_MOST_MEMBERS = 50
_MOST_LAYERS = 2


def read_table(path: str | os.PathLike[str], wanted: Wanted, layout: Layout) -> Table:
    """The wanted columns as stored, from a file of any format."""
    path = Path(os.path.expanduser(path))  # noqa: PTH111 (Path.expanduser can raise)
    return _read(path, wanted, _checked(layout), layers=0)


def _read(path: Path, wanted: Wanted, layout: Layout, layers: int) -> Table:
    start = _first_bytes(path)
    kind = next((kind for kind, mark in _MARKS.items() if re.match(mark, start)), None)
    if kind is None:
        return read_text(path, start, wanted, layout)
    if kind in _UNREAD:
        raise InputError(f"This is {kind}, which cannot be read. Save its table as CSV.")
    try:
        if kind in READERS:
            return read_statistical(path, kind, wanted, layout)
        if kind == "R":
            return read_r(path, wanted, layout)
        if kind in _COMPRESSED:
            with import_module(kind).open(path) as packed:
                return _unpacked(packed, f"Unpacked with {kind}.", wanted, layout, layers)
        if kind == "zip":
            with zipfile.ZipFile(path) as archive:
                # No part is ever read past the size that the archive claims for it.
                check_size(sum(part.file_size for part in archive.filelist), "bytes when unpacked")
                if not any(map(_WORKBOOK_PART.match, archive.namelist())):
                    return _member(archive, wanted, layout, layers)
        is_zip, kind = kind == "zip", "workbook"
        return read_workbook(path, is_zip, wanted, layout)
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except ImportError as error:
        raise InputError(
            f"This {kind} file needs {error.name}, which this Python lacks, as one that runs in a "
            "browser does. Save the data as CSV or .xlsx, or use an installed survperm."
        ) from None
    except BaseException as error:  # a panic in calamine's Rust is not an Exception
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        advice = "It may be damaged or cut short: copy or save it again."
        if isinstance(error, NotImplementedError | RecursionError) or "No space" in cause:
            advice = "Unpack it, or save its table alone as CSV."
        raise InputError(f"The {kind} file cannot be read ({cause}). {advice}") from error


def _unpacked(packed: IO[bytes], note: str, wanted: Wanted, layout: Layout, layers: int) -> Table:
    if layers == _MOST_LAYERS:
        raise InputError("The file is packed several times over. Unpack it first.")
    with TemporaryDirectory(prefix="survperm-") as folder:
        path = Path(folder, "unpacked")
        with path.open("wb") as file:
            while block := packed.read(2**20):
                check_size(file.tell() + len(block), "bytes when unpacked")
                file.write(block)
        table = _read(path, wanted, layout, layers + 1)
    return replace(table, notes=[note, *table.notes])


def _member(archive: zipfile.ZipFile, wanted: Wanted, layout: Layout, layers: int) -> Table:
    """The one file of an archive that is a table with the wanted columns."""

    def read(name: str, layout: Layout) -> Table:
        if archive.getinfo(name).flag_bits & 1:
            raise InputError("The zip archive has a password. Unpack it first.")
        with archive.open(name) as packed:
            return _unpacked(packed, f"Took {name!r} from a zip archive.", wanted, layout, layers)

    names = [name for name in archive.namelist() if not _CLUTTER.search(name)]
    for name in names:
        if layout.sheet in (name, PurePosixPath(name).name):
            return read(name, replace(layout, sheet=None))
    names = [name for name in names if not _DOCUMENT.search(PurePosixPath(name).name)] or names
    if 1 < len(names) <= _MOST_MEMBERS and not layers:
        tables = []
        for name in names:
            with suppress(InputError):
                if len(read(name, replace(layout, names_only=True)).names) > (wanted is None):
                    tables.append(name)
        if not tables:
            raise InputError(
                f"None of {listing(names)} in the zip archive is a table with the columns asked "
                "for. Check the spelling, or choose one with `sheet`."
            )
        names = tables
    return read(the_only(called(layout.sheet, names) if names[1:] else names), layout)


def _first_bytes(path: Path) -> bytes:
    try:
        if not path.is_file():
            fault = "is not a file" if path.exists() else "does not exist"
            raise InputError(f"{str(path)!r} {fault}. Give the path of a file on this computer.")
        check_size(path.stat().st_size, "bytes")
        with path.open("rb") as file:
            return file.read(1024)
    except OSError as error:
        raise InputError(f"{str(path)!r} cannot be opened: {error.strerror}.") from None


def _checked(layout: Layout) -> Layout:
    by_name = {name: mark for mark, name in SEPARATORS.items()} | {"\\t": "\t"}
    separator = by_name.get(layout.separator or "", layout.separator)
    if separator is not None and (len(separator) != 1 or separator in '"\r\n'):
        raise InputError(f"`separator` must be one character or 'tab', not {separator!r}.")
    if layout.decimal not in (None, ".", ","):
        raise InputError(f"`decimal` must be '.' or ',', not {layout.decimal!r}.")
    if layout.header_row is not None and layout.header_row not in range(1, 10_001):
        raise InputError(f"`header_row` must be from 1 to 10,000, not {layout.header_row!r}.")
    try:
        "".encode(layout.encoding or "utf-8")
    except (LookupError, ValueError):
        raise InputError(
            f"`encoding` must be a name such as 'utf-8' or 'cp1251', not {layout.encoding!r}."
        ) from None
    return replace(layout, separator=separator)
