"""R's files: those that R itself saved, and factors as rdata writes them."""

import gzip
import struct
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import rdata

from survperm.io import read_survey

SAMPLES = Path(__file__).with_name("samples")
WORKSPACE = SAMPLES / "workspace.RData"


def values(path, name, role, **options):
    return [v if v == v else None for v in read_survey(path, {name: role}, **options).data[name]]


@pytest.mark.parametrize("file", ["workspace.RData", "workspace_ascii.RData"])
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "role", "expected"),
    [
        ("id", "number", [1, 2, 3, 4]),
        ("y", "number", [1.5, None, -2, 1e10]),
        ("count", "number", [1, None, 3, 4]),
        ("sorted", "number", [1, 2, 3, 4]),
        ("truth", "auto", [1, 0, None, 1]),
        ("truth", "label", ["TRUE", "FALSE", None, "TRUE"]),
        ("digits", "label", [1, 2, 3, None]),
        ("text", "label", ["é?", "a b", None, "日本"]),
        ("latin", "label", ["é", "ü", "é", "ü"]),
        ("day", "auto", [19723, 19724, None, 19727]),
        ("moment", "auto", [1.5] * 4),
        *[(name, "number", [1, 0, 0, 1]) for name in ("haven", "old", "foreign")],
        ("spss", "number", [1, 0, None, None]),
        ("sex", "label", ["Female", "Male", None, "Female"]),
        ("ordered", "number", [1, 2, 3, 1]),
        ("scaled", "number", [-1, 0, None, 1]),
        ("twice (column 26)", "number", [5, 6, 7, 8]),
    ],
)
def test_a_column_is_read_whatever_else_the_workspace_holds(file, name, role, expected):
    assert values(SAMPLES / file, name, role) == expected


def test_long_integers_keep_their_digits():
    ids = read_survey(WORKSPACE, {"long": "identifier"}).data["long"]
    assert ids.cat.categories.tolist() == [1, 2**53, 2**53 + 1]
    assert ids.cat.codes.tolist() == [2, 1, -1, 0]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("bare", "8 = Refused"),
        ("never", "'out of range' in row 2"),
        ("twice", r"'twice \(column 25\)' or 'twice \(column 26\)'"),
        *[(name, "not one number or text for each row") for name in ("matrix", "list", "raw")],
    ],
)
def test_what_cannot_be_a_number_is_refused_by_name(name, message):
    with pytest.raises(ValueError, match=message):
        read_survey(WORKSPACE, {name: "number"})


def test_loading_everything_leaves_out_lists_and_says_so():
    survey = read_survey(WORKSPACE)
    assert survey.data.shape == (4, 22)
    assert any(note.startswith("Left out 'matrix'") for note in survey.notes)
    assert "Column 'spss': the file declares 9, 90 to 99 missing." in survey.meaning


def test_the_data_frame_with_the_columns_is_chosen(clean, roles, tmp_path):
    path, clean = tmp_path / "r", clean.astype({"region": object})
    objects = {"n": np.arange(3.0), "key": pd.DataFrame({"a": [1.0]}), "wave": clean}
    for write in (rdata.write_rda, rdata.write_rds):
        write(path, objects)
        assert read_survey(path, roles).data["weight"].tolist() == clean["weight"].tolist()
        assert list(read_survey(path, sheet="key").data) == ["a"]
        with pytest.raises(ValueError, match="any of 'key', 'wave'"):
            read_survey(path)
    rdata.write_rds(path, np.arange(3.0))
    with pytest.raises(ValueError, match="no table"):
        read_survey(path)


@pytest.fixture
def factor(tmp_path):
    """A file whose column y holds each level once, in order."""

    def factor(levels):
        column = pd.Categorical(levels, pd.Index(levels, dtype=object))
        rdata.write_rds(tmp_path / "factor.rds", pd.DataFrame({"y": column}))
        return tmp_path / "factor.rds"

    return factor


@pytest.mark.parametrize(
    ("levels", "expected"),
    [
        ([".", "10", "200", "5"], [None, 10, 200, 5]),
        (["5", "10", "200", "NA"], [5, 10, 200, None]),
        (["$10", "$200", "$500"], [10, 200, 500]),
        ([".", "Female", "Male"], [None, 2, 3]),
        (["2024-01-01", "2024-01-02", "2024-01-05"], [19723, 19724, 19727]),
        (["", "No", "Yes"], [None, 0, 1]),
        (["Female", "Male"], [1, 2]),
        (["Low", "Middle", "High", ""], [1, 2, 3, None]),
        (["Never", "2", "3", "4", "Always"], [1, 2, 3, 4, 5]),
        (["(1) Poor", "(2) Fair", "(3) Good"], [1, 2, 3]),
    ],
)
def test_a_factor_is_its_text_unless_someone_chose_its_order(factor, levels, expected):
    assert values(factor(levels), "y", "number") == expected


@pytest.mark.parametrize(
    "levels",
    [
        ["Agree", "Disagree", "Strongly agree"],
        ["agree", "Disagree", "Égal", "Strongly agree"],
        ["Bad", "Good", "average"],
        ["No answer given", "None", "No, thanks"],
        ["10-19", "20-29", "5-9"],
    ],
)
def test_the_alphabet_scores_nothing(factor, levels):
    with pytest.raises(ValueError, match=r"row 1.*`compare` with `columns={'y': 'label'}`"):
        read_survey(factor(levels), {"y": "number"})
    assert values(factor(levels), "y", "label") == levels


def test_a_word_among_a_factors_numbers_is_refused(factor):
    with pytest.raises(ValueError, match="'89 or older' in row 4"):
        read_survey(factor(["18", "30", "45", "89 or older"]), {"y": "number"})


def test_a_code_for_every_column_is_not_a_factors_position(factor):
    path = factor(["North", "East", "West"])
    assert values(path, "y", "label", missing=[2, "West"]) == ["North", "East", None]
    assert values(path, "y", "label", missing={"y": 2}) == ["North", None, "West"]


@pytest.mark.parametrize(("n_rows", "limit"), [(5_000_001, "rows"), (3_000_000, "cells")])
def test_text_past_a_limit_is_refused_before_it_is_read(write, n_rows, limit):
    """The file stops where its first column's strings would start."""
    start = b"X\n" + struct.pack(">7i", 2, 0x40000, 0x20300, 19, 20, 16, n_rows)
    with pytest.raises(ValueError, match=f"limit of [\\d,]+ {limit}"):
        read_survey(write(gzip.compress(start)))
