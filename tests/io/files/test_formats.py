"""Workbooks, and the files of Stata, SPSS and SAS."""

import sys
from datetime import date, datetime, time
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest
from python_calamine import CalamineWorkbook

from survperm import permutation_test
from survperm.io import read_survey
from survperm.io.files._xlsx import Percent, Xlsx


def pvalue(data):
    design = {"weights": "weight", "clusters": "psu", "covariates": ["income"]}
    return permutation_test(data, "score", "region", **design, method="signflip", rng=1).pvalue


def test_every_format_gives_the_same_values_and_p(saved, clean, roles):
    data = read_survey(saved, roles).data
    assert pvalue(data) == pvalue(clean)
    assert data["score"].iloc[4] == 0  # pandas reads the zero of an XPT file as 5.4e-79
    pd.testing.assert_frame_equal(data.astype(clean.dtypes).reset_index(drop=True), clean)


def test_content_decides_the_format_and_only_chosen_columns_load(saved, clean):
    data = read_survey(saved.rename(saved.with_name("données.txt")), ["WEIGHT"]).data
    assert data.to_dict("list") == {"WEIGHT": pytest.approx(clean["weight"].tolist())}


def test_a_truncated_file_is_refused(saved, roles):
    content = saved.read_bytes()
    cut = len(content) * 7 // 8 // 80 * 80  # a whole number of XPT records
    if saved.suffix in (".csv", ".tsv"):
        cut = content.index(b"\n", cut) + 4
    saved.write_bytes(content[:cut])
    with pytest.raises(ValueError, match="cut short"):
        read_survey(saved, roles)


def test_codes_that_the_file_declares_missing(tmp_path):
    sav, dta = str(tmp_path / "a.sav"), str(tmp_path / "a.dta")
    pyreadstat.write_sav(pd.DataFrame({"y": [1, 2, 9]}), sav, missing_ranges={"y": [9]})
    pyreadstat.write_dta(pd.DataFrame({"y": [1, 2, "a"]}), dta, missing_user_values={"y": ["a"]})
    assert read_survey(sav).data["y"].mean() == read_survey(dta).data["y"].mean() == 1.5
    assert "Column 'y': the file declares 9 missing." in read_survey(sav).notes


def test_sheets(clean, roles, tmp_path):
    path = tmp_path / "book.xlsx"
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"variable": list(clean), "meaning": "…"}).to_excel(book, sheet_name="Key")
        clean.to_excel(book, sheet_name="2019", startrow=3, startcol=2, index=False)
        clean[["psu", "score"]].head(5).to_excel(book, sheet_name="2020", index=False)
    data = read_survey(path, roles).data
    assert pvalue(data) == pvalue(clean)
    assert data.index[0] == 5  # the row number that Excel shows
    assert len(read_survey(path, ["score"], sheet="2020").data) == 5
    with pytest.raises(ValueError, match=r"any of '2019', '2020'.*`sheet`"):
        read_survey(path, ["score"])
    with pytest.raises(ValueError, match="The sheets are 'Key', '2019', '2020'"):
        read_survey(path, ["height"])
    with pytest.raises(ValueError, match="no sheet 'keys'"):
        read_survey(path, sheet="keys")


def test_cells_of_mixed_types(tmp_path):
    path = tmp_path / "mixed.xlsx"
    frame = pd.DataFrame({"y": [1.234, "2,5", " 3 "], "g": [1, "1", 2.0], "id": [1e17, 1.1e17, 1]})
    frame.to_excel(path, index=False)
    data = read_survey(path, {"y": "number", "g": "label"}, decimal=",").data
    assert data.to_dict("list") == {"y": [1.234, 2.5, 3], "g": [1, 1, 2]}
    with pytest.raises(ValueError, match="lost its last digits"):
        read_survey(path, {"id": "identifier"})


def test_a_merged_cell_gives_its_value_to_each_row(tmp_path):
    book = openpyxl.Workbook()
    book.create_sheet("Empty")
    for row in [[], ["g", "y"], ["a", 1], [None, 2], [None, 3], ["b", 4], [None, 5]]:
        book.active.append([None, *row])
    book.active.merge_cells("B3:B4")
    book.active.merge_cells("B6:B7")
    book.save(tmp_path / "merged.xlsx")
    data = read_survey(tmp_path / "merged.xlsx").data
    assert data["g"].dropna().to_dict() == {3: "a", 4: "a", 6: "b", 7: "b"}


def test_xlsx_cells_are_those_that_calamine_reads(tmp_path):
    for epoch in (openpyxl.utils.datetime.WINDOWS_EPOCH, openpyxl.utils.datetime.MAC_EPOCH):
        book = openpyxl.Workbook()
        book.epoch = epoch
        book.active.append(["a & <b>", 1, -2.5e-7, True, "#N/A", " é ", 0.25, 45000, "end"])
        book.active.append([datetime(2024, 2, 29, 13, 5, 9), time(9, 30), *[None] * 6, "end"])
        book.active["G1"].number_format, book.active["H1"].number_format = "0%", '[Red]0 "days"'
        book.save(path := tmp_path / "cells.xlsx")
        expected = CalamineWorkbook.from_path(str(path)).get_sheet_by_index(0).to_python()
        expected[0][3], expected[0][6] = "TRUE", Percent(expected[0][6])
        assert list(Xlsx(ZipFile(path)).rows("Sheet")) == expected


def test_xlsx_as_other_programs_write_it(tmp_path):
    """Prefixed tags, no cell addresses, inline and formatted text, a guide to pronunciation."""
    openpyxl.Workbook().save(tmp_path / "empty.xlsx")
    text = '<x:c t="inlineStr"><x:is>{}</x:is></x:c>'.format
    rich = "<x:r><x:rPr/><x:t>N</x:t></x:r><x:r><x:t>ord</x:t></x:r><x:rPh><x:t>no</x:t></x:rPh>"
    rows = [
        text("<x:t>y</x:t>") + text("<x:t>g_x000D_</x:t>"),
        "<x:c><x:f>1+1</x:f><x:v>2</x:v></x:c>" + text(rich),
        '<x:c/><x:c t="str"><x:v>Sud</x:v></x:c>',
    ]
    sheet = "".join(f"<x:row>{row}</x:row>" for row in rows)
    sheet = f'<x:worksheet xmlns:x="urn:x"><x:sheetData>{sheet}</x:sheetData></x:worksheet>'
    with ZipFile(tmp_path / "empty.xlsx") as old, ZipFile(tmp_path / "other.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, sheet if name.endswith("sheet1.xml") else old.read(name))
    data = read_survey(tmp_path / "other.xlsx").data
    assert data.fillna({"y": -1}).to_dict("list") == {"y": [2, -1], "g": ["Nord", "Sud"]}


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
def test_dates_are_days_as_numbers_and_dates_as_categories(suffix, tmp_path):
    frame = pd.DataFrame({"day": [date(1970, 1, 11), date(2024, 3, 1), None], "k": "k"})
    path = tmp_path / f"dates.{suffix}"
    (frame.to_excel if suffix == "xlsx" else frame.to_csv)(path, index=False)
    survey = read_survey(path, ["day"], where="day>=2024-03-01")
    np.testing.assert_array_equal(survey.data["day"], [10, 19783, np.nan])
    assert survey.subset.tolist() == [False, True, False]
    assert read_survey(path, {"day": "label"}).data["day"].iloc[1] == "2024-03-01"


def test_dates_that_could_start_with_the_day_or_the_month_are_refused(write):
    with pytest.raises(ValueError, match=r"'01/02/2024' in row 2.*categories"):
        read_survey(write("day,k\n01/02/2024,k\n03/02/2024,k\n"), ["day"])


WITH_LABELS = {
    "Stata 13": lambda *given, **labels: pyreadstat.write_dta(*given, version=13, **labels),
    "Stata 15": pyreadstat.write_dta,
    "SPSS": pyreadstat.write_sav,
}


@pytest.mark.parametrize("kind", WITH_LABELS)
@pytest.mark.parametrize(
    ("stored", "encoding", "label", "note"),
    [
        (b"Trait\xc3\xa9", None, "Traité", ""),
        (b"Trait\xe9e", None, "Traitée", "Windows-1252"),
        (b"Trait\x81e", None, "Trait\ufffde", "Windows-1252"),
        (b"Trait\xe9e", "latin-1", "Traitée", ""),
        (b"Trait\x8ee", "mac_roman", "Traitée", ""),
        (b"Trait\xe9e", "utf-8", "Trait\ufffde", "not utf-8"),
    ],
)
def test_the_bytes_of_labels_and_cells(kind, stored, encoding, label, note, tmp_path):
    path, frame = tmp_path / "file", pd.DataFrame({"g": [1.0, 2], "s": ["Trait##", "b"]})
    WITH_LABELS[kind](frame, str(path), variable_value_labels={"g": {1: "Trait##", 2: "b"}})
    path.write_bytes(path.read_bytes().replace(b"Trait##", stored))
    survey = read_survey(path, encoding=encoding)
    assert survey.data.iloc[0].tolist() == [label, label]
    assert note in " ".join(survey.notes)


@pytest.mark.parametrize("version", [5, 8])
def test_two_tables_in_a_transport_file_are_named(version, clean, write, tmp_path):
    for name in ("PEOPLE", "HOUSEHOL"):
        path = str(tmp_path / name)
        pyreadstat.write_xport(clean, path, table_name=name, file_format_version=version)
    both = (tmp_path / "PEOPLE").read_bytes() + (tmp_path / "HOUSEHOL").read_bytes()[240:]
    with pytest.raises(ValueError, match="tables 'PEOPLE', 'HOUSEHOL'"):
        read_survey(write(both))


def test_what_is_not_a_survey_file(clean, tmp_path):
    pyreadstat.write_por(clean[["weight"]], str(tmp_path / "por"))
    clean.to_parquet(tmp_path / "columns")
    causes = {"por": r"\.por", "columns": "Parquet", "absent": "not exist", ".": "not a file"}
    for name, message in causes.items():
        with pytest.raises(ValueError, match=message):
            read_survey(tmp_path / name)


def test_a_browser_needs_no_more_for_text_excel_and_r(saved, clean, roles, monkeypatch):
    for name in ("pyreadstat", "rdata", "mmap"):
        monkeypatch.setitem(sys.modules, name, None)
    monkeypatch.setattr("subprocess.run", None)
    monkeypatch.setattr(sys, "platform", "emscripten")
    if saved.suffix in (".csv", ".tsv", ".xlsx", ".xls", ".gz", ".zip", ".rds", ".rda"):
        assert read_survey(saved, roles).data["weight"].tolist() == clean["weight"].tolist()
    else:
        with pytest.raises(ValueError, match=r"(Stata|SPSS|SAS).* file needs .*browser.*CSV"):
            read_survey(saved, roles)


def test_an_opendocument_sheet_that_starts_further_in(tmp_path):
    def row(*texts):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        cells = "".join(map(cell.format, texts))
        return f"<table:table-row><table:table-cell/>{cells}</table:table-row>"

    def read(table):
        with ZipFile(tmp_path / "a.ods", "w") as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
            archive.writestr("content.xml", f'<table:table table:name="s">{table}</table:table>')
        return read_survey(tmp_path / "a.ods").data

    data = read(row() + row("y", "g") + row("1.5", "a") + row("2", "b"))
    assert data.to_dict() == {"y": {3: 1.5, 4: 2}, "g": {3: "a", 4: "b"}}
    repeated = row("1", "a").replace("row>", 'row table:number-rows-repeated="2000000">', 1)
    with pytest.raises(ValueError, match="too many cells"):
        read(row("y", "g") + repeated)


def test_the_manuals_recipe_joins_two_files(tmp_path, monkeypatch):
    manual = (Path(__file__).parents[3] / "docs" / "files.md").read_text(encoding="utf-8")
    recipe = manual.partition("## Joining two files")[2].split("```")[1].removeprefix("python")
    monkeypatch.chdir(tmp_path)
    design = dict.fromkeys(["RIAGENDR", "WTMEC2YR", "SDMVPSU", "SDMVSTRA"], 1)
    pyreadstat.write_xport(pd.DataFrame({"SEQN": [7, 8, 9], **design}), "DEMO_F.XPT")
    pyreadstat.write_xport(pd.DataFrame({"SEQN": [9, 7], "LBXTC": [190, 170]}), "TCHOL_F.XPT")
    exec(recipe, {})
    np.testing.assert_array_equal(read_survey("joined.csv").data["LBXTC"], [170, np.nan, 190])
