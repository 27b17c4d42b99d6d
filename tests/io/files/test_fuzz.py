"""Seeded fuzzing: what is written comes back, and damage gives only a clear refusal."""

import csv
import io
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from survperm.analysis._wording import reword
from survperm.core import InputError
from survperm.io import read_survey

reusing_the_folder = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


@reusing_the_folder
@given(
    rows=st.lists(
        st.tuples(st.integers(-(10**10), 10**10), st.text(',;|\t"\r\n é1a', max_size=8)),
        min_size=1,
        max_size=12,
    ),
    places=st.integers(0, 4),
    marks=st.sampled_from([("", "."), (",", "."), ("", ","), (".", ","), ("\xa0", ",")]),
    separator=st.sampled_from(",;\t|"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_written_numbers_come_back(write, rows, places, marks, separator, encoding):
    if marks[0] == "." and places == 0 and separator != ";":
        return  # alone, 1.234 is read with a decimal point unless semicolons say otherwise
    expected = [whole / 10**places for whole, _ in rows]
    table = str.maketrans({",": marks[0], ".": marks[1]})
    content = io.StringIO()
    writer = csv.writer(content, delimiter=separator)
    writer.writerow(["id", "note", "y"])
    for at, (number, (_, note)) in enumerate(zip(expected, rows, strict=True)):
        writer.writerow([at, note, f"{number:,.{places}f}".translate(table)])
    path, roles = write(content.getvalue().encode(encoding)), {"id": "identifier", "y": "number"}
    try:
        data = read_survey(path, roles).data
    except InputError as error:
        assert "decimal=" in str(error)
        data = read_survey(path, roles, decimal=marks[1]).data
    assert data["y"].tolist() == expected


def test_damage_gives_a_table_or_a_refusal(saved, roles):
    rng = np.random.default_rng(1)
    content = np.frombuffer(saved.read_bytes(), dtype=np.uint8)
    refused = 0  # each .xls file costs a process, so they are fewer
    for _ in range(10 if saved.suffix == ".xls" else 40):
        damaged = content[: rng.integers(len(content) // 2, 2 * len(content))].copy()
        damaged[rng.integers(len(damaged), size=3)] = rng.integers(256, size=3)
        saved.write_bytes(damaged.tobytes())
        try:
            assert list(read_survey(saved, roles).data) == list(roles)
        except InputError:
            refused += 1
    assert refused > 0


@reusing_the_folder
@given(
    body=st.text("yg01.,;\t\"\n\r -e%$(NA)\x00é`'²٣", max_size=40),
    role=st.sampled_from(["number", "label", "identifier", "auto"]),
)
def test_any_text_gives_a_table_or_a_refusal(write, body, role):
    for content, columns in [(body, None), ("y\n" + body, {"y": role})]:
        with suppress(InputError):
            assert len(read_survey(write(content), columns, missing=[0]).data) > 0


@pytest.mark.parametrize("option", ["missing", "columns"])
@given(name=st.text("a`'\"\\= sheet"))
def test_rewording_leaves_users_text_alone(option, name):
    setting = {name: ["9"] if option == "missing" else "label"}
    worded = reword(f"It's {name!r}: `{option}={setting!r}`.", lambda _, values: f"<{values[0]}>")
    assert worded == f"It's {name!r}: <{name}{'=9' * (option == 'missing')}>."
