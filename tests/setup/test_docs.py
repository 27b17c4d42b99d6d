"""The documentation's links and counts are those of today's project."""

import re
from pathlib import Path

import pytest

from survperm.course.explorers._catalogue import SCENES
from survperm.paper import check_paper

ROOT = Path(__file__).parents[2]
PAGES = ["README.md", "data/README.md", *(f"docs/{p.name}" for p in sorted(ROOT.glob("docs/*.md")))]


def read(path):
    return (ROOT / path).read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES)
def test_links_have_a_target(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", read(page)):
        path = (ROOT / page).parent / target if target else ROOT / page
        assert path.is_file()
        if anchor:
            headings = re.findall(r"^#+ (.*)", read(path), re.MULTILINE)
            assert anchor in [each.lower().replace(" ", "-").replace("`", "") for each in headings]


def test_the_readme_lists_every_page_and_lesson():
    lessons = [f"notebooks/{path.name}" for path in ROOT.glob("notebooks/*.ipynb")]
    assert [path for path in [*PAGES[1:], *lessons] if f"({path})" not in read("README.md")] == []


def test_the_counts_of_verdicts_are_the_ledgers():
    assert repr(check_paper()) in " ".join(read("README.md").split())


def test_the_guide_has_notes_on_every_lesson():
    numbers = sorted(path.name[:2] for path in ROOT.glob("notebooks/[0-9]*.ipynb"))
    assert re.findall(r"^### (\d\d) ", read("docs/teaching.md"), re.MULTILINE) == numbers


def test_the_table_of_explorers_gives_every_setting():
    for name, scene in SCENES.items():
        (row,) = re.findall(rf"^\| `{name}` \|(.*)", read("docs/explorers.md"), re.MULTILINE)
        assert re.findall(r"`(\w+)`", row) == list(scene.settings)
