"""The sheets of an .xlsx workbook, a row at a time, at a cost that follows the cells filled.

calamine holds every cell that a sheet spans, and aborts the process if it cannot.
"""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache
from typing import IO, Any
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser, parse
from zipfile import ZipFile

from survperm.io.files._limits import check_shape, check_size

Span = tuple[tuple[int, int], tuple[int, int]]  # the row and column of two corners, from 0

UNCALCULATED = "=a formula that was never calculated"
_DATE_FORMATS = {*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*\]|general', re.IGNORECASE)
_MERGED = re.compile(rb"mergeCell\s+ref=.([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})['\"]")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")
_BLOCK, _SPARE_ROWS = 2**16, 200  # titles and totals do not count towards the limits


@dataclass(frozen=True)
class Percent:
    """A number that its cell shows with a per cent sign."""

    share: float

    def __str__(self) -> str:
        return f"{100 * self.share:.12g}%"


class Xlsx:
    """A workbook: `names` of its sheets, and the `rows` and `merged` cells of each."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        main = next(iter(self._links("", "officeDocument").values()), "xl/workbook.xml")
        book, sheets = self._xml(main), self._links(main, "worksheet")
        self._sheets = {
            sheet.attrib["name"]: sheets[link]
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id") and link in sheets
        }
        self.names = list(self._sheets)
        self.hidden: set[int] = set()  # the numbers of such rows, among those last given
        from_1904 = any(e.get("date1904") in _TRUE for e in book.iterfind("{*}workbookPr"))
        self._epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
        self._is_stale = any(e.get("fullCalcOnLoad") in _TRUE for e in book.iterfind("{*}calcPr"))
        self._strings, self._shown = list[str](), dict[str, str]()
        for part in self._links(main, "sharedStrings").values() & self._parts.keys():
            self._strings = list(map(_text, _children(self._open(part), "*")))
        for part in self._links(main, "styles").values():
            self._shown = _shown_as(self._xml(part))

    def _open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._parts[part])

    def _xml(self, part: str) -> Element:
        """Some programs link to parts that they had no need to write."""
        return parse(self._open(part)).getroot() if part in self._parts else Element("absent")

    def _links(self, part: str, kind: str) -> dict[str, str]:
        """The parts of one kind that a part links to."""
        folder, name = posixpath.split(part)
        return {
            link.attrib["Id"]: posixpath.normpath(target).lstrip("/").lower()
            for link in self._xml(posixpath.join(folder, "_rels", f"{name}.rels"))
            if link.attrib["Type"].endswith(f"/{kind}")
            if (target := posixpath.join("/", folder, link.attrib["Target"].replace("\\", "/")))
        }

    def merged(self, name: str, width: int) -> list[Span]:
        """They are listed after the rows, so they are sought in the bytes beforehand."""
        found, text, n_rows = set(), b"", -_SPARE_ROWS
        with self._open(self._sheets[name]) as file:
            while block := file.read(16 * _BLOCK):
                text = text[-100:] + block
                found.update(_MERGED.findall(text))
                n_rows += sum(b"v>" in row or b"is>" in row for row in block.split(b"row>")[:-1])
                check_shape(n_rows, width)  # far sooner than parsing could
        return [
            ((int(top) - 1, _column(left.decode())), (int(bottom) - 1, _column(right.decode())))
            for left, top, right, bottom in found
        ]

    def rows(self, name: str) -> Iterator[list[Any]]:
        """Every row from the first, each as far as its last filled cell."""
        number, self.hidden = 0, set()
        for element in _children(self._open(self._sheets[name]), "*/{*}sheetData"):
            last, number = number, int(element.get("r", number + 1))
            check_size(number, "rows")
            if number <= last:
                raise ValueError(f"row {number} is out of order")
            yield from ([] for _ in range(last + 1, number))
            if element.get("hidden") in _TRUE:
                self.hidden.add(number)
            row: list[Any] = []
            at, saved, formula = -1, *(element.tag.removesuffix("row") + tag for tag in "vf")
            for cell in element:
                place = cell.get("r")
                at = _column(place.rstrip("0123456789")) if place else at + 1
                if (value := self._value(cell, cell.findtext(saved), formula)) != "":
                    row += [""] * (at + 1 - len(row))
                    row[at] = value
            yield row

    def _value(self, cell: Element, text: str | None, formula: str) -> Any:
        kind = cell.get("t", "n")
        # A program that cannot calculate saves nothing, or saves 0 and asks Excel to do the sum.
        if text in (None, "", "0") and cell.find(formula) is not None:
            is_result = text or (kind == "str" and text == "") or cell.find("{*}is") is not None
            if self._is_stale or not is_result:
                return UNCALCULATED
        if kind == "inlineStr":
            return "".join(map(_text, cell.iterfind("{*}is")))
        if not text or kind == "e":
            return ""
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return "TRUE" if text in _TRUE else "FALSE"
        if kind == "d":
            return re.sub(r"(T00:00:00)?(\.0+)?Z?$", "", text).replace("T", " ")
        if kind != "n":
            return _unescaped(text)
        number, shown = float(text), self._shown.get(cell.get("s", "0"))
        if shown == "per cent":
            return Percent(number)
        if shown != "date" or not 0 <= number < 2_900_000:
            return number
        moment = self._epoch + timedelta(seconds=round(number * 86_400))
        return moment if number >= 1 else moment.time()


def _children(file: IO[bytes], path: str) -> Iterator[Element]:
    """The children of one element, each forgotten once it has been given."""
    builder = TreeBuilder()
    top, parser = builder.start("top", {}), XMLParser(target=builder)
    with file:
        while block := file.read(_BLOCK):
            parser.feed(block)
            if (parent := top.find(path)) is not None:
                yield from parent[:-1]  # the last may be unfinished
                del parent[:-1]
    parser.close()
    yield from top.iterfind(f"{path}/*")


def _text(string: Element) -> str:
    """Plain or formatted text, without its guide to pronunciation."""
    runs = (run for part in string if not part.tag.endswith("rPh") for run in part.iter())
    return _unescaped("".join(run.text or "" for run in runs if run.tag.rpartition("}")[2] == "t"))


def _unescaped(text: str) -> str:
    """_x2013_ is a dash. Two such escapes may be the halves of one character."""
    halves = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _shown_as(styles: Element) -> dict[str, str]:
    """The styles that show a number as a date or as a per cent. [h]:mm is a duration."""
    shown = dict.fromkeys(map(str, _DATE_FORMATS), "date") | {"9": "per cent", "10": "per cent"}
    for custom in styles.iterfind("{*}numFmts/{*}numFmt"):
        code = custom.get("formatCode", "").lower()
        signs = _LITERAL.sub("", code)
        is_date = re.search("[dmyhs]", signs) and not re.search(r"\[[hms]+\]", code)
        kind = "per cent" if "%" in signs else "date" if is_date else ""
        shown[custom.get("numFmtId", "")] = kind
    formats = (style.get("numFmtId", "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(at): shown.get(code, "") for at, code in enumerate(formats)}


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters[:20]!r} is not a column")
    return sum((ord(c) - 64) * 26**at for at, c in enumerate(reversed(letters.upper()))) - 1
