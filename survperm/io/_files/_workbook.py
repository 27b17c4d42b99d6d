"""Excel and OpenDocument workbooks, through python-calamine."""

import zipfile
from collections.abc import Collection, Iterator
from pathlib import Path

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from survperm.core._errors import InputError, listing, unknown_name
from survperm.io._files._cells import Layout, Table, fold
from survperm.io._files._grid import Row, find_header, head_of, read_grid
from survperm.io._files._limits import check_size


def read_workbook(path: Path, wanted: Collection[str] | None, layout: Layout) -> Table:
    """Read the named sheet, else the one sheet that has the wanted columns."""
    try:
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as workbook:
            sheet, rows = _choose_sheet(workbook, wanted, layout)
            notes = [f"Read the sheet {sheet!r} of a workbook."]
            return read_grid(rows, wanted, layout, notes)
    except PasswordError:
        raise InputError("The workbook has a password. Save a copy without one.") from None


def check_archive(path: Path) -> None:
    """Refuse a zip file that is not a workbook, or that would unpack past the limit."""
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
        if not any(name.startswith("xl") or name == "content.xml" for name in names):
            raise InputError(f"The file is a zip archive of {listing(names)}. Unpack it first.")
        check_size(sum(part.file_size for part in archive.infolist()), "bytes of unpacked workbook")
        # The sizes above are only claims until the checksums bear them out.
        if damaged := archive.testzip():
            raise zipfile.BadZipFile(f"bad checksum in {damaged}")


def _choose_sheet(
    workbook: CalamineWorkbook, wanted: Collection[str] | None, layout: Layout
) -> tuple[str, Iterator[Row]]:
    names = [s.name for s in workbook.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
    if layout.sheet is not None:
        named = [name for name in names if fold(name) == fold(layout.sheet)]
        if not named:
            raise unknown_name("sheet", layout.sheet, names)
        names = named
    best = (-1, False)
    tied: list[str] = []
    for name in names:
        sheet = workbook.get_sheet_by_name(name)
        head = head_of(sheet.iter_rows(), layout.header_row)
        header = find_header(head, wanted, layout.header_row)
        # Not a sheet of notes, nor a codebook that lists the wanted names down a column.
        is_table = (
            sum(map(bool, header.names)) > 1
            and len(head) > header.number
            and header.number == find_header(head, None, layout.header_row).number
        )
        if (header.matches, is_table) > best:
            best, tied, chosen = (header.matches, is_table), [], sheet
        if (header.matches, is_table) == best:
            tied.append(name)
    if len(names) > 1 and wanted and best[0] < len(set(map(fold, wanted))):
        raise InputError(
            f"No sheet has all of the columns {listing(wanted)}. The sheets are {listing(names)}: "
            "check the spelling, or choose one with `sheet`."
        )
    if len(tied) != 1:
        raise InputError(f"The data could be in any of {listing(tied)}. Choose one with `sheet`.")
    return tied[0], chosen.iter_rows()
