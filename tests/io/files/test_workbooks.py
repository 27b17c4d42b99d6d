"""A workbook's cell has more to it than its value, and its parts are wherever it says."""

import struct
from zipfile import ZipFile

import openpyxl
import pytest

from survperm.io import read_survey
from survperm.io.files._limits import LIMITS

Y = {"y": "number"}
STYLES = """<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0%"/>
<numFmt numFmtId="165" formatCode='0"%"'/></numFmts><cellXfs>
<xf numFmtId="0"/><xf numFmtId="9"/><xf numFmtId="164"/><xf numFmtId="165"/>
</cellXfs></styleSheet>"""


def number(value, style=0):
    return f'<c s="{style}"><v>{value}</v></c>'


def text(value):
    return f'<c t="inlineStr"><is><t>{value}</t></is></c>'


def links(**targets):
    each = (f'<R Id="{kind}" Type="urn:/{kind}" Target="{to}"/>' for kind, to in targets.items())
    return f"<Relationships>{''.join(each)}</Relationships>"


@pytest.fixture
def book(tmp_path):
    """Columns k and y, with y's cells given as XML. It links to shared strings that it lacks."""

    def book(*cells, folder="xl/", settings="", hidden=()):
        rows = [text("k") + text("y"), *(number(at) + cell for at, cell in enumerate(cells))]
        rows = (f'<row hidden="{int(at in hidden)}">{row}</row>' for at, row in enumerate(rows, 1))
        sheets = '<sheets><sheet name="S" xmlns:r="urn:r" r:id="worksheet"/></sheets>'
        with ZipFile(path := tmp_path / "book.xlsx", "w") as archive:
            archive.writestr("_rels/.rels", links(officeDocument=f"{folder}main.xml"))
            archive.writestr(f"{folder}main.xml", f"<workbook>{sheets}{settings}</workbook>")
            parts = links(worksheet="/sheet.xml", styles="styles.xml", sharedStrings="absent.xml")
            archive.writestr(f"{folder}_rels/main.xml.rels", parts)
            archive.writestr(f"{folder}styles.xml", STYLES)
            archive.writestr("sheet.xml", f"<w><sheetData>{''.join(rows)}</sheetData></w>")
        return path

    return book


@pytest.mark.parametrize("folder", ["xl/", "", "other/place/"])
def test_parts_are_found_by_their_links(book, folder):
    assert read_survey(book(number(1), number(5), folder=folder), Y).data.y.tolist() == [1, 5]


@pytest.mark.parametrize(
    ("saved", "settings"), [("<v/>", ""), ("", ""), ("<v>0</v>", '<calcPr fullCalcOnLoad="1"/>')]
)
def test_a_formula_that_was_never_calculated(book, saved, settings):
    path = book(number(0), f"<c><f>2*3</f>{saved}</c>", settings=settings)
    for role in ("number", "label"):
        with pytest.raises(ValueError, match=r"never calculated' in row 3.*recalculate"):
            read_survey(path, {"y": role})
    assert read_survey(path, ["k"]).data.k.tolist() == [0, 1]
    assert any("recalculate" in note for note in read_survey(path).notes)


def test_a_formula_may_come_to_zero_or_to_nothing(book):
    path = book("<c><f>1-1</f><v>0</v></c>", '<c t="str"><f>""</f><v></v></c>', number(2))
    assert read_survey(path, Y).data.y.fillna(-1).tolist() == [0, -1, 2]


def test_per_cents(book):
    survey = read_survey(book(number(0.41, 1), number(0.125, 2), text("NA")), Y)
    assert survey.data.y.dropna().tolist() == [0.41, 0.125]
    assert "41% is 0.41" in survey.meaning[0]
    assert read_survey(book(number(41, 3), number(52)), Y).data.y.tolist() == [41, 52]
    assert read_survey(book(number(0.41, 1), text("52%")), Y).data.y.tolist() == [41, 52]
    with pytest.raises(ValueError, match=r"'41%' in row 2.*another unit"):
        read_survey(book(number(0.41, 1), number(52)), Y)


def test_hidden_rows_are_used_and_counted(book):
    survey = read_survey(book(*map(number, [1, 500, 600, 4]), hidden=[1, 3, 4]), Y)
    assert survey.data.y.tolist() == [1, 500, 600, 4]
    assert survey.meaning[0].startswith("Used 2 hidden rows, first row 3.")


def test_escapes_and_iso_dates(book):
    result = '<c t="str"><f>A1</f><v>18_x2013_29</v></c>'
    cells = [text("18_x2013_29"), result, text("_xD83D__xDE00_"), text("_x005F_x2013_")]
    path = book(*cells, '<c t="d"><v>2024-01-02T00:00:00Z</v></c>')
    labels = read_survey(path, {"y": "label"}).data.y.tolist()
    assert labels == ["18–29", "18–29", "😀", "_x2013_", "2024-01-02"]


@pytest.mark.parametrize(("typed", "expected"), [("TRUE", [1, 0]), ("false", [0, 1]), (1, [1, 0])])
def test_booleans_are_as_in_a_csv(book, typed, expected):
    survey = read_survey(book(*(f'<c t="b"><v>{v}</v></c>' for v in (1, 0))), where=f"y={typed}")
    assert survey.subset.tolist() == expected
    assert survey.data.y.tolist() == [1, 0]


def test_a_header_merged_over_two_rows(tmp_path):
    sheet = openpyxl.Workbook().active
    for row in [["id", "Trust in", None], [None, "Police", "Courts"], [1, 2, 3], [4, 5, 6]]:
        sheet.append(row)
    sheet.merge_cells("A1:A2")
    sheet.parent.save(tmp_path / "a.xlsx")
    assert read_survey(tmp_path / "a.xlsx", ["id", "Courts"]).data.Courts.tolist() == [3, 6]


def test_too_many_cells_are_refused_before_they_are_parsed(book, monkeypatch):
    path = book(*[number(1)] * 5000, "<never closed")
    monkeypatch.setitem(LIMITS, "cells in the chosen columns", 9000)
    monkeypatch.setattr("survperm.io.files._workbook.read_grid", None)
    with pytest.raises(ValueError, match="limit of 9,000 cells"):
        read_survey(path)


@pytest.mark.parametrize(
    "mark",
    ["EncryptedPackage".encode("utf-16-le"), struct.pack("<2H16x2H", 0x809, 16, 0x2F, 54)],
    ids=["xlsx", "xls"],
)
def test_a_password(write, mark):
    with pytest.raises(ValueError, match="has a password"):
        read_survey(write(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(1016) + mark))


def test_a_word_document_is_not_called_damaged(tmp_path):
    with ZipFile(tmp_path / "a.docx", "w") as archive:
        archive.writestr("_rels/.rels", links(officeDocument="word/document.xml"))
        archive.writestr("word/document.xml", "<document/>")
    with pytest.raises(ValueError, match="holds no table"):
        read_survey(tmp_path / "a.docx")
