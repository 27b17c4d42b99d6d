"""Arriving at a live lesson, coming back to it, and what the site fetches for it."""

import json
import re
import shutil

import nbformat
import pytest
from jupyterlite_pyodide_kernel import constants
from playwright.sync_api import expect

from survperm.course.copies import shipped_lessons
from tools.kit._sources import TEMPLATES
from tools.site import _visit
from tools.site._build import _offer_homework
from tools.site._visit import NOTEBOOK, run_instead, scroll_to, wait_for_python
from tools.site.live import PYODIDE_VERSION
from tools.site.live._jupyterlite import _plan

FIRST, LESSON = min(shipped_lessons().items())
ON_A_PHONE = pytest.mark.parametrize("browser", [{"on_phone": True}], ids=["phone"], indirect=True)


def number_of(is_wanted):
    return next(number for number, cell in enumerate(LESSON.cells) if is_wanted(cell))


def wait_until_saved(page):
    """Nobody presses Save."""
    page.wait_for_function(f"() => !{NOTEBOOK}.model.dirty")


@ON_A_PHONE
def test_a_first_visit_on_a_phone_and_a_second(host, browser):
    page = browser.new_page()
    page.goto(host.url)
    page.get_by_role("link", name="Start here", exact=True).tap()
    page.get_by_role("link", name="Run this lesson").first.tap()
    note = page.locator("#survperm-progress")
    expect(note).to_contain_text("MB so far")

    page.get_by_role("button", name="Run all", exact=True).tap()  # Python is not ready yet
    number = number_of(lambda cell: "course.watch(" in cell.source)
    page.wait_for_function(
        f"""() => JSON.stringify({NOTEBOOK}.model.cells.get({number})).includes('widget-view')
            && {NOTEBOOK}.sessionContext.session.kernel.status === 'idle'""",
        polling=1000,
    )
    expect(page.locator(".jp-Notebook h1")).to_be_in_viewport()
    player = scroll_to(page, number).locator(".survperm-player")
    player.get_by_role("button", name="Shuffle 1,000").tap()
    expect(player.get_by_role("status").first).to_contain_text("p = ")
    expect(note).to_be_hidden()
    assert host.times_fetched("scipy") == host.times_fetched("python_calamine") == 0

    _visit.wait_for_bytecode(page)
    wait_until_saved(page)
    page.reload()
    page.locator(".jp-Notebook h1").wait_for()
    cell = scroll_to(page, number)
    expect(cell.get_by_text("run the cell")).to_be_visible()
    expect(cell.get_by_role("img", name="Player")).to_be_visible()

    # Python has used what the first visit compiled, for its own library and for the others.
    # It has left none of that among the learner's files.
    wait_for_python(page)
    source = """import asyncio, importlib.util, os, pandas
header = open(importlib.util.cache_from_source(pandas.__file__), "rb").read(8)
folders = [name for name in os.listdir() if "." not in name]
print(asyncio.__file__.endswith(".pyc"), header[4], folders)
1 / 0"""
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        run_instead(page, source)
    page.get_by_role("button", name="Show the cell").tap()
    expect(page.locator(".jp-OutputArea-output").first).to_have_text("True 3 []")

    page.get_by_role("link", name="Contents").tap()
    expect(page.get_by_role("heading", name="The lessons")).to_be_in_viewport()


@ON_A_PHONE
def test_a_lesson_can_be_read_and_downloaded_by_touch_before_python_arrives(host, reader):
    reader.goto(_visit.live_url(host, FIRST))
    reader.locator(".jp-Notebook h1").wait_for()
    number = number_of(lambda cell: any("text" in each for each in cell.get("outputs", ())))
    printout = scroll_to(reader, number).locator(".jp-OutputArea-output pre").first
    expect(printout).to_be_visible()
    stored = next(each.text for each in LESSON.cells[number].outputs if "text" in each)
    assert len(stored.splitlines()) > 1
    assert printout.inner_text().splitlines() == stored.splitlines()

    expect(reader.get_by_role("button", name="Run all", exact=True)).to_be_enabled()
    number = number_of(lambda cell: "glossary.ipynb#" in cell.source)
    link = scroll_to(reader, number).locator("a[href*='glossary.ipynb#']").first
    term = link.get_attribute("href").split("#")[1]
    with reader.context.expect_page() as opened:
        link.tap()
    expect(opened.value).to_have_url(f"{host.url}glossary.html#{term}")
    expect(opened.value.locator(":target")).to_be_in_viewport()
    opened.value.close()

    scroll_to(reader, number_of(lambda cell: cell.cell_type == "code")).locator(".cm-content").tap()
    reader.keyboard.insert_text("# my own note")
    with reader.expect_download() as download:
        reader.get_by_role("button", name="Download", exact=True).tap()
    assert "# my own note" in download.value.path().read_text(encoding="utf-8")
    reader.get_by_role("menuitem", name="File", exact=True).tap()
    with reader.expect_download():
        reader.get_by_role("menuitem", name="Download", exact=True).tap()


def test_edits_survive_a_reload_and_a_new_build(host, reader):
    reader.goto(_visit.live_url(host, FIRST))
    reader.locator(".jp-CodeCell .cm-content").first.click()
    reader.keyboard.insert_text("# my own note\n")
    reader.wait_for_function(f"() => {NOTEBOOK}.model.dirty")
    wait_until_saved(reader)

    revised = nbformat.v4.new_notebook(cells=[nbformat.v4.new_raw_cell("revised")])
    reader.context.route(f"**/files/{FIRST}", lambda route: route.fulfill(json=revised))
    reader.reload()
    expect(reader.locator(".jp-Notebook")).to_contain_text("# my own note")

    # Deleting one's own copy brings back the site's.
    reader.goto(f"{host.url}live/tree/index.html")
    reader.locator(".jp-DirListing-item", has_text=FIRST).click(button="right")
    reader.get_by_role("menuitem", name=re.compile("Delete|Trash")).click()
    reader.locator(".jp-Dialog .jp-mod-accept").click()
    expect(reader.locator(".jp-Dialog")).to_have_count(0)
    reader.goto(_visit.live_url(host, FIRST))
    expect(reader.locator(".jp-Notebook")).to_contain_text("revised")


def test_the_homework_opens_from_the_kits_page(host, reader, tmp_path):
    """The page is written here without its slides, which are slow to build."""
    index = tmp_path / "index.html"
    text = TEMPLATES.get_template(index.name).render(decks=[], for_instructor=False)
    index.write_text(text, encoding="utf-8")
    _offer_homework(index)
    reader.route(f"{host.url}kit/index.html", lambda route: route.fulfill(path=index))
    reader.goto(f"{host.url}kit/index.html")
    reader.get_by_role("link", name="Open it in your browser").click()
    expect(reader.locator(".jp-Notebook h1")).to_contain_text("Homework")
    expect(reader.locator(".jp-Notebook")).not_to_contain_text("BEGIN SOLUTION")


def test_the_live_lessons_are_the_notebooks_themselves(site):
    published = {path.name: nbformat.read(path, 4) for path in site.glob("live/files/*")}
    assert "BEGIN SOLUTION" not in nbformat.writes(published.pop("homework.ipynb"))
    assert published == shipped_lessons()


def test_by_default_pyodide_comes_from_its_makers_as_the_kernel_expects(tmp_path):
    """Only the address is read. No test opens such a site."""
    assert _plan(tmp_path, is_offline=False)["pyodide"] == f"{constants.PYODIDE_CDN_URL}/"
    assert PYODIDE_VERSION == constants.PYODIDE_VERSION


def test_an_outside_request_by_python_is_noticed_and_the_learner_is_told(site, tmp_path):
    """The site's Pyodide is moved to a second server of ours, which the browser may not reach."""
    shutil.copytree(site / "live", tmp_path / "live", ignore=shutil.ignore_patterns("pyodide"))
    plan = tmp_path / "live" / "kernel" / "plan.json"
    with (
        _visit.serving(site / "live" / "kernel" / "pyodide") as elsewhere,
        _visit.serving(tmp_path) as host,
        _visit.visitor(host, tmp_path / "profile") as browser,
    ):
        plan.write_text(json.dumps(json.loads(plan.read_bytes()) | {"pyodide": elsewhere.url}))
        page = browser.new_page()
        page.goto(_visit.live_url(host, FIRST))
        with pytest.raises(RuntimeError, match="Python did not start"):
            wait_for_python(page)
    assert set(host.outside) == {f"{elsewhere.url}pyodide.mjs"}
    assert elsewhere.sent == []
