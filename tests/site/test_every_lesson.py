"""Each lesson runs in the browser, and prints the numbers that its prose quotes."""

import json
import re

import pytest

from survperm.course.copies import shipped_lessons
from tools.site._visit import run_cells, run_instead, scroll_to

LESSONS = {
    name: lesson
    for name, lesson in shipped_lessons().items()
    if any(cell.cell_type == "code" for cell in lesson.cells)
}
WIDGET = "application/vnd.jupyter.widget-view+json"
# What may differ, and is no result. docs/website.md gives the reasons.
NO_RESULT = re.compile(r"int(32|64)|^Versions: .*", re.MULTILINE)
NUMBER = re.compile(r"-?\d[\d,]*\.?\d*(?:e[-+]?\d+)?")


def text_of(cell):
    """What a cell printed or showed as text. Progress bars go to stderr."""
    outputs = [each for each in cell.get("outputs", ()) if each.get("name") != "stderr"]
    texts = [each.get("text") or each.get("data", {}).get("text/plain", "") for each in outputs]
    return "".join("".join(text) for text in texts)


def numbers_in(cell):
    found = NUMBER.findall(NO_RESULT.sub("", text_of(cell)))
    values = [float(number.replace(",", "")) for number in found]
    return pytest.approx(values, rel=1e-9, abs=1e-9)  # for rounding error alone


def count_of(kind, cell):
    return sum(kind in output.get("data", {}) for output in cell.get("outputs", ()))


@pytest.mark.parametrize("name", LESSONS)
def test_run_all_gives_the_stored_results(name, site, live):
    _, page = live
    run_instead(page, "%reset -f")  # the last lesson's names
    published = json.loads((site / "live" / "files" / name).read_bytes())
    cells = run_cells(page, published["cells"])
    assert all(cell["execution_count"] for cell in cells if cell["cell_type"] == "code")

    differences = [
        f"Cell {number} was stored with\n{text_of(stored)}\nbut the browser gave\n{text_of(ran)}"
        for number, (stored, ran) in enumerate(zip(LESSONS[name].cells, cells, strict=True))
        if "nbval-ignore-output" not in stored.metadata.get("tags", ())
        and (
            numbers_in(ran).expected != numbers_in(stored)
            or count_of("image/png", ran) != count_of("image/png", stored)
        )
    ]
    assert not differences, "\n\n".join(differences)

    for number in (number for number, cell in enumerate(cells) if count_of(WIDGET, cell)):
        output = scroll_to(page, number).locator(".jp-OutputArea")
        output.locator(
            "button:visible, select:visible, [role=slider]:visible"
        ).first.wait_for()  # live, and not a still
