"""Every numbered thing in the paper leads to a function, to rows and to a lesson that names it."""

import inspect
import re
from pathlib import Path
from pkgutil import resolve_name

import nbformat
import pytest

from survperm.core import by_hand
from survperm.paper.ledger import judge_claims
from survperm.paper.ledger._concordance import PLACES, rows_on
from survperm.paper.ledger._findings import TOPICS

NOTEBOOKS = Path(__file__).parents[3] / "notebooks"
IN_THE_MANUSCRIPT = {"equation": 16, "Condition": 4, "Figure": 5, "Table": 1}


@pytest.fixture(scope="module")
def rows():
    return judge_claims()


def prose(lesson):
    cells = nbformat.read(NOTEBOOKS / f"{lesson}.ipynb", 4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def names(text, item):
    """Whether the text has the item alone, or among others as in "equations 9 to 11"."""
    kind, number = item.split()
    for found in re.findall(rf"{kind}s? ([\d.]+(?:(?:,| and| to) \d+)*)", text, re.IGNORECASE):
        spans = re.findall(r"(\d+) to (\d+)", found)
        if number in re.findall(r"\d+(?:\.\d+)?", found) or any(
            int(first) < float(number) < int(last) for first, last in spans
        ):
            return True
    return False


def test_nothing_numbered_is_missing():
    numbered = [f"{kind} {n + 1}" for kind, last in IN_THE_MANUSCRIPT.items() for n in range(last)]
    assert sorted(PLACES) == sorted([*numbered, "Proposition 2.1"])


@pytest.mark.parametrize("item", PLACES)
def test_it_has_rows_and_is_named_where_the_table_points(item, rows):
    place = PLACES[item]
    assert rows_on(item, rows)
    assert names(prose(place.lesson), item)
    if place.by_hand:
        assert names(inspect.getsource(getattr(by_hand, place.by_hand)), item)


def test_every_row_points_somewhere(rows):
    for row in rows:
        assert set(row.in_paper.split(", ")) <= {*PLACES, f"section {row.section}"}, row.id
        assert callable(resolve_name(row.code)), row.id
        assert (NOTEBOOKS / f"{row.lesson}.ipynb").is_file(), row.id


def test_every_finding_links_to_a_heading():
    headings = re.findall(r"^#+ (.*)", prose("15_checking_the_paper"), re.MULTILINE)
    assert {topic.heading for topic in TOPICS.values()} <= set(headings)
