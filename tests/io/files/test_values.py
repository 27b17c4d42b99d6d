"""What a cell means depends on its column's role."""

import numpy as np
import pandas as pd
import pytest

from survperm.io import read_survey


@pytest.fixture
def column(write):
    """Read some cells in one role; give the values, with None for missing, and the notes."""

    def column(cells, role, separator="\t", **options):
        rows = "".join(f"{cell}{separator}k\n" for cell in cells)
        survey = read_survey(write(f"x{separator}k\n{rows}"), {"x": role}, **options)
        return [v if v == v else None for v in survey.data["x"]], " ".join(survey.notes)

    return column


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1", "NA", ".", "", "n/a", "#N/A", ".a"], [1, *[None] * 6]),
        (["1", "#DIV/0!", "#VALUE!", "#NAME?", "#¡REF!"], [1, *[None] * 4]),
        (["Checked", "Unchecked"], [1, 0]),
        (["1,234", "1,234,567"], [1234, 1234567]),
        (["1,234", "0,5"], [1.234, 0.5]),
        (["1.234", "2.345"], [1.234, 2.345]),
        (["1.234", "2.345,5"], [1234, 2345.5]),
        (["12,34,567", "1e3", "+.5", "５"], [1234567, 1000, 0.5, 5]),
        (["12%", "7.5 %"], [12, 7.5]),
        (["-$5", "($1,200.50)", "$3"], [-5, -1200.5, 3]),
        (["TRUE", "false", ""], [1, 0, None]),
        (["No", "yes"], [0, 1]),
    ],
)
def test_numbers(column, cells, expected):
    assert column(cells, "number")[0] == expected


@pytest.mark.parametrize("role", ["number", "auto"])
@pytest.mark.parametrize("bad", ["12x", "None", "10²", "1_000", "1 2", "5%", "#5", "inf"])
def test_a_stray_value_is_refused_with_its_row(column, role, bad):
    with pytest.raises(ValueError, match=f"'{bad}' in row 4, which is not a number"):
        column(["1", "2", bad, "4"], role)


@pytest.mark.parametrize(
    ("cells", "separator"),
    [(["1,234", "950"], "\t"), (["1.234", "950"], ";"), (["1.234", "5.678", "2,5"], "\t")],
)
def test_an_ambiguous_mark_names_the_option(column, cells, separator):
    with pytest.raises(ValueError, match=r"row 2.*decimal='\.'.*decimal=','"):
        column(cells, "number", separator)


def test_the_option_or_another_column_settles_the_mark(column, write):
    assert column(["1,234"], "number", decimal=".")[0] == [1234]
    assert column(["1,234"], "number", decimal=",")[0] == [1.234]
    for other, expected in [(".", 1234), (",", 1.234)]:
        path = write(f"x;w\n1,234;0{other}5\n7;2{other}25\n")
        assert read_survey(path, ["x", "w"]).data["x"].tolist() == [expected, 7]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_two_ticked_boxes_are_not_a_decimal_number(suffix, tmp_path):
    frame = pd.DataFrame({"y": ["1", "1,2", "3", "4,2"], "unused": [1.5, 2.25, 1, 3]})
    path = tmp_path / f"boxes.{suffix}"
    (frame.to_excel if suffix == "xlsx" else frame.to_csv)(path, index=False)
    with pytest.raises(ValueError, match=r"'1,2' in row 3.*several answers"):
        read_survey(path, {"y": "number"})
    assert read_survey(path, ["y"], decimal=",").data["y"].tolist() == [1, 1.2, 3, 4.2]


def test_one_identifier_from_two_columns(write):
    path = write("a,b\n1,11\n11,1\n1,11\n1,\n1,2\n")
    made = read_survey(path, {("a", "b"): "identifier"}).data["a + b"]
    assert made.cat.codes.tolist() == [1, 2, 1, -1, 0]
    assert made.iloc[0] == "(1, 11)"


def test_two_decimal_marks_in_a_column_are_refused(column):
    with pytest.raises(ValueError, match="'2,5' in row 3"):
        column(["1.5", "2,5", "3.5"], "number")


def test_spellings_of_a_label_merge_with_a_note(column):
    values, notes = column(["Yes", "yes ", "YES", "Yes", "no"], "label")
    assert values == ["Yes"] * 4 + ["no"]
    assert "'Yes', 'yes', 'YES' were read as one" in notes


@pytest.mark.parametrize(
    ("cells", "order"), [(["10.000000", "9.0", "9"], [9, 10]), (["Yes", "no"], ["no", "Yes"])]
)
def test_labels_sort_by_number_and_regardless_of_case(write, cells, order):
    data = read_survey(write("\n".join(["g", *cells])), {"g": "label"}).data
    assert data["g"].cat.categories.tolist() == order


@pytest.mark.parametrize("role", ["label", "identifier"])
def test_na_is_a_name_among_words_and_never_silently_dropped(column, role):
    values, notes = column(["NA", "EU", "None", ""], role)
    assert values == ["NA", "EU", "None", None]
    assert "missing={'x': ['NA']}" in notes
    assert column(["NA", "EU"], role, missing={"x": "NA"})[0] == [None, "EU"]
    values, notes = column(["1", "2", "NA"], role)
    assert values == [1, 2, None]
    assert "'NA' read as missing (1 row)" in notes


@pytest.mark.parametrize("role", ["identifier", "auto"])
@pytest.mark.parametrize("ids", [["01", "1", "001"], ["123456789012345678", "123456789012345679"]])
def test_identifiers_stay_distinct(column, role, ids):
    assert list(map(str, column(ids, role)[0])) == ids


def test_identifiers_keep_their_case_and_are_refused_once_rounded(column):
    assert column(["aB", "Ab"], "identifier")[0] == ["aB", "Ab"]
    with pytest.raises(ValueError, match="lost its last digits"):
        column(["1.23457E+17", "5"], "identifier")


def test_declared_codes(column, write):
    assert column(["1", "2", "9", "9.0"], "number", missing=[9])[0] == [1, 2, None, None]
    path = write("y,age,psu\n1,9,9\n2,99,1\n9,30,1\n")
    roles = {"y": "number", "age": "number", "psu": "identifier"}
    survey = read_survey(path, roles, missing={"Y": [9], "*": [99, 1234]})
    assert survey.data["y"].mean() == 1.5
    np.testing.assert_array_equal(survey.data["age"], [9, np.nan, 30])
    assert "Declared missing, but found in no cell: '1234'." in survey.notes
    survey = read_survey(path, roles, missing=[9])
    assert survey.data["psu"].tolist() == [9, 1, 1]
    assert any("'9' was kept as an identifier" in note for note in survey.notes)


@pytest.mark.parametrize(
    ("cells", "code", "expected"),
    [
        (["1.200,5", "9.999"], 9999, [1200.5, None]),
        (["0,500", "9,000"], 9, [0.5, None]),
        (["1,200.5", "9,000"], 9, [1200.5, 9000]),
        (["1.234", "9.000"], 9, [1.234, None]),
        (["$5", "$9,999.00"], 9999, [5, None]),
    ],
)
def test_declared_codes_follow_the_way_the_column_writes_numbers(column, cells, code, expected):
    assert column(cells, "number", missing=[code])[0] == expected


def test_loading_everything_is_not_stopped_by_one_column(write):
    survey = read_survey(write("y,x,id\n1,1,1.2E+17\n2,2,b\n3,12x,c\n"))
    assert survey.data["x"].tolist() == ["1", "2", "12x"]
    assert any("'12x' in row 4" in note for note in survey.notes)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"y": "numeric"}}, "Did you mean 'number'"),
        ({"columns": []}, "is empty"),
        ({"missing": {"z": [9]}}, "names 'z'"),
        ({"decimal": ";"}, "`decimal` must"),
        ({"separator": "::"}, "`separator` must"),
        ({"encoding": "hex"}, "`encoding` must"),
        ({"header_row": 0}, "`header_row` must"),
        ({"header_row": 7}, "Row 7 is empty"),
    ],
)
def test_bad_options(write, options, message):
    with pytest.raises(ValueError, match=message):
        read_survey(write("y,g\n1,a\n"), **options)


def test_a_bottom_code_is_not_a_negative_number(column):
    with pytest.raises(ValueError, match=r"'1939-' in row 3.*or less"):
        column(["1955", "1939-", "1970", "1939-"], "number")
    values, notes = column(["2.5-", "3", "7-"], "number")
    assert values == [-2.5, 3, -7]
    assert "'2.5-' and the like are negative" in notes


def test_a_date_with_the_year_first_is_days_however_it_is_written(column):
    cells = ["2024/01/01", "2024/1/2 6:00", "2024.01.05", "2024-01-06T12:00:00Z"]
    assert column(cells, "auto")[0] == [19723, 19724.25, 19727, 19728.5]
    with pytest.raises(ValueError, match="'2024/13/01' in row 3"):
        column(["2024/01/01", "2024/13/01"], "number")
