"""Workbooks other than .xlsx, through python-calamine.

calamine aborts when a sheet spans more cells than memory holds, so this file is run as a script,
in a process of its own, wherever there are processes. It imports nothing of the package.
"""

import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any


class Calamine:
    """A workbook: `names` of its sheets, and the `rows` and `merged` cells of each."""

    def __init__(self, path: Path) -> None:
        import python_calamine  # noqa: F401 (if it is absent, say so from this process)

        if sys.platform == "emscripten":
            self._sheets = _load(path)
        else:
            run = subprocess.run([sys.executable, "-P", __file__, path], capture_output=True)
            if run.returncode:
                said = run.stderr.decode(errors="replace").strip()
                if "memory allocation" in said or "MemoryError" in said:
                    said = "Cell limit"
                raise ValueError(said.rpartition("\n")[2])
            self._sheets = pickle.loads(run.stdout)
        self.names, self.hidden = list(self._sheets), set[int]()  # calamine does not say

    def rows(self, name: str) -> list[list[Any]]:
        return self._sheets[name][0]

    def merged(self, name: str, _: object) -> list[Any]:
        return self._sheets[name][1]


def _load(path: Path) -> dict[str, tuple[list[list[Any]], list[Any]]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    sheets = {}
    with path.open("rb") as file:
        book = CalamineWorkbook.from_filelike(file)
    for name in (s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet):
        sheet, rows = book.get_sheet_by_name(name), []
        if sheet.height >= 2**20:  # calamine would drop the rows after these without a word
            raise MemoryError
        for row in sheet.iter_rows() if sheet.start else ():
            is_empty = row.count("") == len(row)
            row = row if is_empty else [str(v).upper() if type(v) is bool else v for v in row]
            rows.append([] if is_empty else [""] * (sheet.start or (0, 0))[1] + row)
        sheets[name] = rows, sheet.merged_cell_ranges or []
    return sheets


if __name__ == "__main__":
    pickle.dump(_load(Path(sys.argv[1])), sys.stdout.buffer)
