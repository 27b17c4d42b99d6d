"""The lessons' players and explorers, and `survperm lab` itself, in real JupyterLab."""

from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from survperm.course.copies import shipped_lessons
from tools._browser import LAB_PYTHON, cell_errors, explorers, is_explorer, wait_for_kernel

LESSONS = shipped_lessons()


def is_player(cell):
    return cell["cell_type"] == "code" and "course.watch(" in cell["source"]


# nbval runs every lesson, and tests/site every widget. Here: the first, and each with an explorer.
WITH_WIDGET = [
    name
    for name, lesson in LESSONS.items()
    if name == min(LESSONS) or any(map(is_explorer, lesson.cells))
]


def change_one_control(explorer):
    """By keyboard: move the first slider, or without one, the first dropdown."""
    sliders = explorer.locator(".noUi-target:not([disabled]) .noUi-handle:visible")
    if sliders.count():
        slider = sliders.first
        at_end = slider.get_attribute("aria-valuenow") == slider.get_attribute("aria-valuemax")
        slider.press("ArrowLeft" if at_end else "ArrowRight")
    else:
        explorer.locator("select:visible").first.press("ArrowDown")


def picture_of(explorer):
    """The picture's bytes. Its address would change even if the same picture were sent again."""
    return explorer.locator("img.widget-image").evaluate(
        "async image => new Uint8Array(await (await fetch(image.src)).arrayBuffer()).join()"
    )


@pytest.mark.parametrize("name", WITH_WIDGET)
def test_a_lesson_runs_and_its_players_and_explorers_respond(open_notebook, name):
    page = open_notebook(name)
    assert cell_errors(page) == []
    for index, cell in enumerate(LESSONS[name].cells):
        if is_player(cell):
            page.evaluate(f"jupyterapp.shell.currentWidget.content.scrollToItem({index}, 'start')")
            player = page.locator(f"[data-windowed-list-index='{index}'] .survperm-player")
            player.get_by_role("button", name="Shuffle 1,000").press("Enter")
            expect(player.get_by_role("status").first).to_contain_text("of 1,000", timeout=60_000)
    for explorer in explorers(page):
        image = explorer.locator("img.widget-image")
        address, before = image.get_attribute("src"), picture_of(explorer)
        change_one_control(explorer)
        if (button := explorer.get_by_role("button", name="Run study")).count():
            button.click()
        expect(image).not_to_have_attribute("src", address, timeout=60_000)
        wait_for_kernel(page)
        assert hash(picture_of(explorer)) != hash(before)


def test_the_server_is_on_loopback_and_wants_its_token(lab):
    assert lab.url.startswith("http://127.0.0.1:")
    fetch = build_opener(ProxyHandler({})).open
    with fetch(f"{lab.url}api/contents?token={lab.token}") as response:
        assert response.status == 200
    with pytest.raises(HTTPError, match="403"):
        fetch(f"{lab.url}api/contents")


def test_the_course_opens_on_its_first_lesson_with_stored_pictures_and_no_news(browser, lab):
    with browser.new_page() as page:
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(f"{lab.url}?token={lab.token}")
        # Tabs left open by other tests come back first.
        page.wait_for_function(
            "() => window.jupyterapp?.shell.currentWidget?.context?.path === '00_start_here.ipynb'"
        )
        wait_for_kernel(page)
        page.locator(".jp-RenderedImage img").first.wait_for(state="attached")
        assert page.evaluate(
            """[...jupyterapp.shell.currentWidget.model.cells]
                .every(cell => cell.type !== 'code' || cell.trusted)"""
        )
        assert page.get_by_text("Jupyter news").count() == 0
    assert [url for url in requests if "/api/news" in url or "/api/update" in url] == []
    assert all(url.removeprefix("blob:").startswith(lab.url) for url in requests)


def test_the_kernel_is_survperms_python_and_a_failing_cell_is_seen(open_notebook, lab_folder):
    cell = new_code_cell("import sys\nraise RuntimeError(sys.executable)")
    kernel = {"name": "python3", "display_name": "Python 3"}
    notebook = new_notebook(cells=[cell], metadata={"kernelspec": kernel})
    nbformat.write(notebook, lab_folder / "which_python.ipynb")
    assert cell_errors(open_notebook("which_python")) == [f"RuntimeError: {LAB_PYTHON}"]


def test_the_kernel_offers_the_debugger(open_notebook):
    page = open_notebook("glossary")
    button = page.locator(".jp-DebuggerBugButton:visible")
    expect(button).to_have_attribute("aria-disabled", "false")
