"""Text files as people save them give the clean file's values, or a message naming the cause."""

import csv
import re
import unicodedata

import numpy as np
import pandas as pd
import pytest

from survperm.io import read_survey


def text(frame, **options):
    return frame.to_csv(index=False, lineterminator="\n", **options)


def with_marks(frame, thousands, decimal):
    marks = str.maketrans({",": thousands, ".": decimal})
    return frame.assign(
        weight=[f"{v:,.2f}".translate(marks) for v in frame.weight],
        income=[f"{v:,.0f}".translate(marks) for v in frame.income],
        score=[str(v).translate(marks) for v in frame.score],
    )


RESAVED = {
    "bom": lambda d: text(d).encode("utf-8-sig"),
    "utf-16": lambda d: text(d, sep="\t").encode("utf-16"),
    "utf-16 unmarked": lambda d: text(d).encode("utf-16-be"),
    "utf-32": lambda d: text(d).encode("utf-32"),
    "windows-1252": lambda d: text(d).encode("cp1252"),
    "two encodings": lambda d: text(d).encode().replace("ô".encode(), b"\xf4", 1),
    "split accents": lambda d: unicodedata.normalize("NFD", text(d)),
    "crlf": lambda d: text(d).replace("\n", "\r\n"),
    "cr": lambda d: text(d).replace("\n", "\r"),
    "cr cr lf": lambda d: text(d).replace("\n", "\r\r\n"),
    "dos end mark": lambda d: text(d) + "\x1a",
    "semicolons": lambda d: text(d, sep=";"),
    "bars": lambda d: text(d, sep="|"),
    "spaces": lambda d: text(d, sep=" ", na_rep="NA"),
    "decimal commas": lambda d: text(d, sep=";", decimal=","),
    "quoted decimal commas": lambda d: text(d, decimal=","),
    "thousands commas": lambda d: text(with_marks(d, ",", ".")),
    "thousands points": lambda d: text(with_marks(d, ".", ","), sep=";"),
    "thousands spaces": lambda d: text(with_marks(d, "\u202f", ","), sep=";"),
    "swiss thousands": lambda d: text(with_marks(d, "’", "."), sep=";"),
    "currency": lambda d: text(d.assign(weight=[f"${v:,.2f}" for v in d.weight])),
    "minus signs": lambda d: text(d).replace("-", "−"),
    "brackets": lambda d: re.sub(r"-([\d.]+)", r"(\1)", text(d)),
    "sep line": lambda d: "\ufeffsep=;\r\n" + text(d, sep=";"),
    "title": lambda d: "Survey, wave 2\nweight,persons\n\n" + text(d),
    "two header rows": lambda d: "Design,,,Answers,\n" + text(d),
    "units": lambda d: text(d).replace("\n", "\n,,persons,-,EUR\n", 1),
    "question wording": lambda d: text(d).replace("\n", "\nArea,Where?,W,Q1,Q2" * 2 + "\n", 1),
    "empty rows": lambda d: text(d).replace("\n", "\n,,,,\n \n", 3) + ",,,,\n\n",
    "empty columns": lambda d: "".join(f",{line},,\n" for line in text(d).splitlines()),
    "spare separator": lambda d: text(d).replace("\n", ",\n").replace(",\n", "\n", 1),
    "index column": lambda d: d.to_csv(),
    "stray spaces": lambda d: text(d, quoting=csv.QUOTE_ALL).replace(",", " , "),
    "header case": lambda d: text(d.rename(columns=lambda name: f" {name.upper()}\xa0")),
    "totals": lambda d: text(d) + "Total,,1234.5,17,99\n",
    "footnotes": lambda d: text(d) + "\nSource: simulated\n* provisional\n",
    "line breaks in notes": lambda d: text(d.assign(note='a, b\n"c"; d')),
    "unquoted tabs": lambda d: text(
        d.assign(note='"Good" he said'), sep="\t", quoting=csv.QUOTE_NONE
    ),
    "row names": lambda d: text(d.head(0), sep=" ") + d.to_csv(sep=" ", header=False, na_rep="NA"),
    "quoted row names": lambda d: d.set_axis([str(i * 7 % 48) for i in d.index]).to_csv(
        index_label=False, quoting=csv.QUOTE_NONNUMERIC
    ),
    "backslashes": lambda d: text(
        d.assign(note='said "fine", twice'), doublequote=False, escapechar="\\"
    ),
    "a folder's name": lambda d: text(d.assign(note="C:\\"), quoting=csv.QUOTE_NONNUMERIC),
    "joined exports": lambda d: text(d[:30]) + "\ufeff" + text(d[30:]),
    "joined exports with wording": lambda d: "".join(
        text(part).replace("\n", "\nArea,Where?,W,Q1,Q2\n", 1) for part in (d[:30], d[30:])
    ),
    "last cells omitted": lambda d: text(d.assign(note="")).replace(",\n", "\n"),
}


@pytest.mark.parametrize("form", RESAVED)
def test_a_resaved_file_gives_the_clean_values(form, clean, roles, write):
    path = write(RESAVED[form](clean))
    data = read_survey(path, roles).data.reset_index(drop=True)
    pd.testing.assert_frame_equal(data.astype(clean.dtypes), clean, check_exact=True)
    # The form lists columns before any is chosen, and so without their names as a clue.
    assert set(roles) <= {name.lower() for name in read_survey(path).data}


def test_notes_say_what_was_assumed(clean, roles, write):
    content = ("Title\n\n" + text(clean, sep=";", decimal=",", na_rep=".")).encode("cp1252")
    notes = " ".join(read_survey(write(content), roles).notes)
    for part in ("Windows-1252", "semicolon", "row 3", "decimal comma", "'.' read as missing"):
        assert part in notes


def test_options_override_detection(write):
    path = write("y,g\nзаголовок\ny:g\n1,5:да\n".encode("cp1251"))
    data = read_survey(path, encoding="cp1251", separator=":", header_row=3, decimal=",").data
    assert data.to_dict("index") == {4: {"y": 1.5, "g": "да"}}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n\r\n", "empty"),
        ("y,g\n", "no data below"),
        ("1,2\n3,4\n", "looks like data.*header_row"),
        (np.random.default_rng(0).bytes(5000), "neither text"),
        (bytes(5000), "neither text"),
        (b"\x1f\x8b\x08rest", "gzip.*cut short"),
        ("<html><table><tr><td>y", "web page"),
        ("y,g,h\n1,a,b\n2,a", "Row 3 has 2 cells.*cut short"),
        ('y,g\n1,a\n2,"b\n3,a\n', "Row 3.*quotation mark"),
        ("y,g\n1,a\n1,234,b\n", "Row 3 has 3 cells"),
        ("y,g,note\n1,a,\n1,234,b,\n", "Row 3 has 4 cells"),
        ("y,g\n1,a\n".encode("utf-16")[:-1], "not valid UTF-16"),
        ("y,g,y\n1,a,2\n", r"More than one.*'y \(column 1\)' or 'y \(column 3\)'"),
        ("y,g\n1,a\ng,y\nb,2\n", "Row 3 names the columns again"),
        ("y,g\n7,5,a\n2,5,b\n3,5,a\n", "Row 2 has 3 cells"),
        ("yy,g\n1,a\n", "Did you mean 'yy'"),
        ("remark\n" * 150 + "y,g\n1,a\n", "not in row 1, set `header_row`"),
    ],
    ids=range(18),
)
def test_refusals_name_the_cause(content, message, write):
    with pytest.raises(ValueError, match=message):
        read_survey(write(content), {"y": "number", "g": "label"})


def test_an_exact_name_beats_one_in_another_case(write):
    path = write("age,Age\n1,2\n")
    assert read_survey(path, ["Age"]).data["Age"].tolist() == [2]
    with pytest.raises(ValueError, match="More than one"):
        read_survey(path, ["AGE"])


def test_an_answer_called_average_is_not_a_total(write):
    path = write("health,y\nGood,1\nAverage,2\nAverage,3\nTotal,6\n")
    assert read_survey(path).data["y"].tolist() == [1, 2, 3]


def test_a_slip_in_the_first_row_is_not_a_row_of_units(write):
    with pytest.raises(ValueError, match="'12x' in row 2"):
        read_survey(write("y,x,g\n12x,NA,a\n" + "1,2,b\n" * 9), {"y": "number"})


@pytest.mark.parametrize("first", ["Yes,A,skipped,none", ",,Refused,Refused"])
def test_a_first_respondent_with_no_number_is_kept(first, write):
    path = write(f"y,g,age,rooms\n{first}\n" + "Yes,A,30,2\nNo,B,41,3\n" * 4)
    assert read_survey(path, ["y", "g"]).data.index.tolist() == list(range(2, 11))


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_question_over_its_options(suffix, tmp_path):
    rows = [
        ["Respondent", "Sex?", "Which crops?", None, "Trust in", None, "Fear of", None],
        [None, "Response", "Maize", "Don't know", "Police", "Courts", "Police", "Courts"],
        [101, "F", "Maize", None, 1, 2, 3, 4],
        [102, "M", None, "Don't know", 5, 6, 7, 8],
    ]
    frame, path = pd.DataFrame(rows), tmp_path / f"export.{suffix}"
    (frame.to_excel if suffix == "xlsx" else frame.to_csv)(path, index=False, header=False)
    names = ["Respondent", "Sex?", "Which crops? - Maize", "Which crops? - Don't know"]
    assert list(read_survey(path).data)[:5] == [*names, "Trust in - Police"]
    data = read_survey(path, ["Trust in - Courts", "fear of: police", "Sex?"]).data
    assert data.to_dict("split")["data"] == [[2, 3, "F"], [6, 7, "M"]]
    assert read_survey(path, ["Maize"]).data["Maize"].notna().tolist() == [True, False]
    with pytest.raises(ValueError, match="'Trust in - Police' or 'Fear of - Police'"):
        read_survey(path, ["Police"])


def test_quotes_that_swallow_rows_are_noted(write):
    survey = read_survey(write('y,note\n1,"big\n2,ok\n3,5"\n4,ok\n'), ["y"])
    assert any("more than one line, first in row 2" in note for note in survey.notes)


def test_a_blank_among_spaces_is_refused(write):
    path = write("id  y  z\n1   5  100\n2      200\n3      300\n4   7  400\n")
    with pytest.raises(ValueError, match=r"Row 3 has 2 values for 3.*Write NA"):
        read_survey(path, ["y"])


@pytest.mark.parametrize("blank", ["", "0", "NA"])
@pytest.mark.parametrize("ids", ["", "id,"])
def test_tick_boxes_that_hold_their_name_are_not_a_header(write, ids, blank):
    rows = ["Maize,Rice,Beans", "-,Rice,-", "Maize,Rice,Beans", "Maize,-,-"]
    lines = [(f"{at}," if at and ids else ids) + row for at, row in enumerate(rows)]
    data = read_survey(write("\n".join(lines).replace("-", blank)), {"Maize": "label"}).data
    assert (data["Maize"] == "Maize").tolist() == [False, True, True]
