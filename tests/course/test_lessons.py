"""The lessons as one course: they link up, open with a picture, and fold their answers."""

import re
from collections import Counter
from itertools import pairwise
from pathlib import Path

import pytest

from survperm.course.copies import RENAMED, shipped_lessons

NOTEBOOKS = shipped_lessons()
*LESSONS, GLOSSARY = NOTEBOOKS
FOR_LEARNERS = LESSONS[:-1]


def text(name, cell_type):
    return "\n".join(cell.source for cell in NOTEBOOKS[name].cells if cell.cell_type == cell_type)


def tagged(name, tag):
    return [cell for cell in NOTEBOOKS[name].cells if tag in cell.metadata.get("tags", ())]


def headings(name):
    found = re.findall(r"^#+ (.*)", text(name, "markdown"), re.MULTILINE)
    return [heading.replace(" ", "-") for heading in found]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_links_stay_in_a_learners_copy_and_lead_to_a_heading(name):
    links = re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text(name, "markdown"))
    assert links
    for target, anchor in links:
        assert anchor in ["", *headings(target or name)]


@pytest.mark.parametrize(("name", "following"), list(pairwise(LESSONS)))
def test_each_lesson_ends_with_a_link_to_the_next(name, following):
    assert f"({following})" in NOTEBOOKS[name].cells[-1].source
    assert f"({following})" in text(LESSONS[0], "markdown")


def test_some_lesson_links_to_every_term_of_the_glossary():
    course = "".join(text(name, "markdown") for name in LESSONS)
    terms = re.findall(r"^### (.*)", text(GLOSSARY, "markdown"), re.MULTILINE)
    assert [t for t in terms if f"({GLOSSARY}#{t.replace(' ', '-')})" not in course] == []


@pytest.mark.parametrize("name", FOR_LEARNERS)
def test_a_picture_comes_first(name):
    outputs = [output for cell in NOTEBOOKS[name].cells[:3] for output in cell.get("outputs", ())]
    assert any("image/png" in output.get("data", {}) for output in outputs)


@pytest.mark.parametrize("name", FOR_LEARNERS)
def test_a_prediction_folds_a_reply_under_each_option(name):
    cells = tagged(name, "prediction")
    assert cells
    for cell in cells:
        assert len(re.findall(r"<details><summary>.+</summary>\s+\S", cell.source)) >= 2
        assert cell.source.endswith("</details>")


def test_the_right_option_of_a_prediction_has_no_favourite_place():
    places = Counter()
    for cell in (cell for name in FOR_LEARNERS for cell in tagged(name, "prediction")):
        replies = re.findall(r"</summary>\s+(\S+)", cell.source)
        assert replies.count("Right.") == 1
        places[len(replies), replies.index("Right.")] += 1
    for (options, _), count in places.items():
        assert count <= 1 + sum(places[options, place] for place in range(options)) / options


@pytest.mark.parametrize("name", FOR_LEARNERS)
def test_every_explorer_has_a_task_with_a_folded_answer(name):
    tasks = tagged(name, "task")
    assert len(tasks) >= len(re.findall(r"course\.(?:explore|repeat)\(", text(name, "code")))
    assert all(task.source.endswith("</details>") for task in tasks)


def test_the_short_route_needs_no_word_from_another_lesson():
    route = re.findall(r"\[(\d\d) .*✓", text(LESSONS[0], "markdown"))
    on_route = "".join(text(name, "markdown") for name in LESSONS if name[:2] in route)
    link = rf"\[[^]]+\]\({GLOSSARY}#([^)]+)\)"
    defined = set(re.findall(rf"\*{link}\*", on_route))
    # Lesson 13 names the sign-flip test only to compare it with ours.
    assert set(re.findall(link, on_route)) - defined == {"Sign-flip-test"}


def test_an_old_name_leads_to_a_lesson_of_today():
    assert {f"{new}.ipynb" for new in RENAMED.values()} <= set(LESSONS)
    assert not {f"{old}.ipynb" for old in RENAMED} & set(LESSONS)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_no_warning_is_stored(name):
    outputs = [output for cell in NOTEBOOKS[name].cells for output in cell.get("outputs", ())]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []


def test_the_guide_to_methods_is_the_same_in_the_lesson_and_the_docs():
    page = (Path(__file__).parents[2] / "docs" / "methods.md").read_text(encoding="utf-8")
    guide = re.search(r"\| Your situation.*?\n\n", page, re.DOTALL)[0]
    assert guide in text("13_your_own_data.ipynb", "markdown")
