"""The survey form in real JupyterLab, with a real upload."""

import base64
import json

import nbformat
import pandas as pd
import pytest
from playwright.sync_api import expect

from survperm.course.form._upload import UPLOAD_MEGABYTES

ROWS = "".join(f"{i % 7 + i % 2};{'ab'[i % 2]};{i // 6};Confidential\n" for i in range(60))
SURVEY = ("score;<b>arm</b>;village;name\n" + ROWS).encode()
PATIENT = {"timeout": 30_000}


@pytest.fixture
def page(open_notebook, lab_folder):
    """The form in a notebook of its own, with widget state saved."""
    cell = nbformat.v4.new_code_cell("from survperm.course import survey_form\nsurvey_form()")
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=[cell], metadata=kernel)
    nbformat.write(notebook, lab_folder / "form.ipynb")
    page = open_notebook("form")
    toggle_saving = """jupyterapp.commands.execute(
        '@jupyter-widgets/jupyterlab-manager:saveWidgetState')"""
    page.evaluate(toggle_saving)
    yield page
    page.evaluate(toggle_saving)


def upload(page, content):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="or upload").press("Enter")
    chooser.value.set_files({"name": "mine.csv", "mimeType": "text/csv", "buffer": content})


def saved_content(page, lab_folder):
    """All that a saved notebook holds, with its widgets' binary parts decoded."""
    page.evaluate("jupyterapp.commands.execute('docmanager:save')")
    text = (lab_folder / "form.ipynb").read_text(encoding="utf-8")
    (state,) = json.loads(text)["metadata"]["widgets"].values()
    parts = [part for model in state["state"].values() for part in model.get("buffers", ())]
    return text.encode() + b"".join(base64.b64decode(part["data"]) for part in parts)


def test_an_upload_is_analysed_and_never_saved(page, lab_folder):
    form = page.locator(".survperm-form")
    upload(page, SURVEY)
    expect(form).to_contain_text("4 columns", **PATIENT)
    page.get_by_role("button", name="Run the test").press("Enter")
    expect(form.get_by_role("alert")).to_contain_text("Choose a column for “Outcome”", **PATIENT)

    # In JupyterLab, v is also the shortcut that pastes a cell.
    for label, keys in [("Outcome", "s"), ("Group", "<"), ("Clusters", "v")]:
        form.get_by_label(label, exact=True).press(keys)
    page.get_by_role("button", name="Run the test").press("Enter")
    expect(form).to_contain_text("60 rows, 10 clusters", **PATIENT)
    expect(form).to_contain_text("score by <b>arm</b>")
    expect(form.locator("pre")).to_contain_text("'mine.csv'", **PATIENT)
    expect(form.locator("img")).to_be_visible()

    saved = saved_content(page, lab_folder)
    assert b"10 clusters" in saved
    assert b"Confidential" not in saved


def test_an_upload_past_the_limit_is_refused_and_never_saved(page, lab_folder):
    form = page.locator(".survperm-form")
    upload(page, SURVEY + ROWS.encode() * (11 * 2**20 // len(ROWS)))
    expect(form.get_by_role("alert")).to_contain_text("Give its path instead", **PATIENT)
    assert b"Confidential" not in saved_content(page, lab_folder)

    upload(page, SURVEY + ROWS.encode() * (UPLOAD_MEGABYTES * 10**6 // len(ROWS) - 2))
    expect(form).to_contain_text("4 columns", **PATIENT)
    expect(form.get_by_role("alert")).to_have_count(0)


def test_the_table_of_comparisons_downloads(page):
    form = page.locator(".survperm-form")
    form.get_by_label("Group", exact=True).select_option(label="race")
    page.get_by_role("button", name="Compare all").press("Enter")
    expect(form.locator("pre")).to_contain_text("survperm.compare", **PATIENT)
    with page.expect_download() as download:
        form.get_by_role("link", name="Download the table").press("Enter")
    table = pd.read_csv(download.value.path())
    assert table.shape[0] == 6
    assert table.estimate[0] == pytest.approx(0.020, abs=0.0005)


def test_a_second_file_starts_clean_and_its_result_can_be_kept(page, lab_folder):
    form = page.locator(".survperm-form")
    missing, path = form.get_by_label("Missing codes"), form.get_by_label("File path")

    def run(rows):
        for label, column in [("Outcome", "score"), ("Group", "<b>arm</b>")]:
            form.get_by_label(label, exact=True).select_option(label=column)
        form.get_by_role("button", name="Run the test").press("Enter")
        expect(form.get_by_text(f"{rows} observations")).to_be_visible(**PATIENT)

    upload(page, SURVEY)
    expect(form).to_contain_text("4 columns", **PATIENT)
    missing.fill("0")
    missing.press("Enter")
    run(55)
    upload(page, SURVEY)
    expect(missing).to_have_value("", **PATIENT)
    run(60)
    upload(page, b"0" * (11 * 2**20))
    expect(form.get_by_role("alert")).to_contain_text("still holds 'mine.csv'", **PATIENT)
    expect(form.get_by_text("observations")).to_have_count(0)
    expect(form.locator("img")).to_be_hidden()

    (lab_folder / "mine.csv").write_bytes(SURVEY + ROWS.encode())
    path.fill("mine.csv")
    path.press("Enter")
    expect(form.get_by_role("status")).to_be_visible(**PATIENT)
    run(120)
    with page.expect_download() as download:
        form.get_by_role("link", name="Save it as text").press("Enter")
    saved = download.value.path().read_text(encoding="utf-8-sig")
    assert all(part in saved for part in ("score by <b>arm</b>", "120 rows", "read_survey("))
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    form.get_by_role("button", name="Copy the result").press("Enter")
    expect(form.get_by_role("button", name="Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == saved
