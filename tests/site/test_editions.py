"""Notebooks that an earlier edition of the site left in a learner's browser."""

import json
import re

import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output
from playwright.sync_api import expect

from survperm.course.copies import RENAMED, shipped_lessons
from survperm.course.exercises._feedback import Feedback
from tools.site._build import PROJECT
from tools.site._visit import (
    NOTEBOOK,
    SUB_PATH,
    live_url,
    run_all,
    run_cells,
    scroll_to,
    wait_for_python,
)

LESSONS = shipped_lessons()
FIRST = min(LESSONS)
PICTURE = next(
    output.data["image/png"]
    for cell in LESSONS[FIRST].cells
    for output in cell.get("outputs", ())
    if "image/png" in output.get("data", {})
)
# The name and the form in which the second edition's JupyterLite stored a notebook.
STORE = """([database, name, content]) => new Promise((resolve) => {
    const opening = indexedDB.open(database);
    opening.onupgradeneeded = () => opening.result.createObjectStore('files');
    opening.onsuccess = () => {
        const now = new Date().toISOString();
        const writing = opening.result.transaction('files', 'readwrite');
        writing.objectStore('files').put({
            name, path: name, content, created: now, last_modified: now, size: 1,
            format: 'json', mimetype: 'application/json', type: 'notebook', writable: true,
        }, name);
        writing.oncomplete = () => resolve(opening.result.close());
    };
})"""


def record_of(edition, name):
    lessons = PROJECT / "tests" / "promises" / f"edition_{edition}" / "lessons.json"
    return json.loads(lessons.read_bytes())[name]


def leave_copy(page, host, edition, name, sources):
    """A copy that was run and saved, so that its widgets name a Python which has gone."""
    cells = [new_code_cell(source, metadata={"trusted": True}) for source in sources]
    view = {"model_id": "0" * 32, "version_major": 2, "version_minor": 0}
    bundle = {"application/vnd.jupyter.widget-view+json": view, "image/png": PICTURE}
    for cell in cells:
        if re.search(r"course\.(watch|explore)\(", cell.source):
            cell.outputs = [new_output("display_data", bundle)]
    metadata = {"kernelspec": {"name": "python", "display_name": "Python (Pyodide)"}}
    if edition > 1:  # the first recorded no number
        metadata["survperm"] = {"edition": edition}
    page.goto(f"{host.url}glossary.html")
    notebook = new_notebook(cells=cells, metadata=metadata)
    page.evaluate(STORE, [f"JupyterLite Storage - {SUB_PATH}live/", name, notebook])
    return cells


def expect_lesson(page, name):
    title = LESSONS[name].cells[0].source.splitlines()[0].removeprefix("# ")
    expect(page.locator(".jp-Notebook h1")).to_contain_text(title)


def expect_right_marks(page, cells, record):
    assert record["solutions"]
    for number in range(len(record["code"]), len(cells)):
        mark = scroll_to(page, number).locator(".jp-OutputArea b").last
        expect(mark).to_have_text(Feedback(True, "").opening)


# Python is slow to start, so the second edition's copy also runs the first one's cells.
@pytest.mark.parametrize(
    ("edition", "stem", "is_run"),
    [(1, "01_iid_permutation_test", False), (2, "09_consumer_expenditure", True)],
)
def test_a_copy_of_a_renamed_lesson_is_found_and_runs_and_is_marked(
    host, browser, edition, stem, is_run, request
):
    name, record = f"{stem}.ipynb", record_of(edition, f"{stem}.ipynb")
    page = browser.new_page() if is_run else request.getfixturevalue("reader")
    cells = leave_copy(page, host, edition, name, record["code"] + record["solutions"])

    page.goto(f"{host.url}live/tree/index.html")
    with browser.expect_page() as opened:
        page.locator(".jp-DirListing-item", has_text=name).dblclick()
    page.close()
    page = opened.value
    expect(page.get_by_text("earlier edition")).to_be_visible()
    cell = scroll_to(page, next(number for number, cell in enumerate(cells) if cell.outputs))
    expect(cell.get_by_text("run the cell")).to_be_visible()
    expect(cell.locator(".jp-OutputArea img")).to_be_visible()

    if is_run:
        wait_for_python(page)
        expect_right_marks(page, run_all(page), record)
        first = record_of(1, "01_iid_permutation_test.ipynb")
        cells = [new_code_cell(source) for source in first["code"] + first["solutions"]]
        expect_right_marks(page, run_cells(page, cells), first)

    page.get_by_role("button", name="Open the new edition").click()
    expect_lesson(page, f"{RENAMED[stem]}.ipynb")
    expect(page.get_by_text(f"among your files: {stem}")).to_be_visible()


def test_a_lesson_that_kept_its_name_can_be_had_anew_and_no_copy_is_lost(host, reader):
    aside = FIRST.replace(".ipynb", " (edition 2).ipynb")
    leave_copy(reader, host, 2, aside, ["# set aside before"])
    leave_copy(reader, host, 2, FIRST, ["# my own work"])
    reader.goto(live_url(host, FIRST))
    reader.locator(".jp-CodeCell .cm-content").click()
    reader.keyboard.insert_text(", and more")
    reader.get_by_role("button", name="Open the new edition").click()
    expect_lesson(reader, FIRST)
    expect(reader.get_by_role("button", name="Open the new edition")).to_have_count(0)

    stored = "name => jupyterapp.serviceManager.contents.get(name, {content: true})"
    assert reader.evaluate(stored, aside)["content"]["cells"][0]["source"] == "# set aside before"
    with reader.context.expect_page() as opened:
        reader.get_by_role("button", name="Open it").click()
    expect(opened.value.locator(".jp-Notebook")).to_contain_text("# my own work, and more")


def test_an_old_link_leads_to_the_renamed_lesson(host, reader):
    old, new = next(
        (f"{old}.ipynb", f"{new}.ipynb")
        for old, new in RENAMED.items()
        if f"{old}.ipynb" not in LESSONS
    )
    reader.goto(live_url(host, old))
    expect_lesson(reader, new)
    assert reader.evaluate(f"{NOTEBOOK}.context.path") == new
