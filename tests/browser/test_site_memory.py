"""The second visit: the pages, read from a folder, remember a learner."""

import json

import pytest
from playwright.sync_api import expect

KEY = "survperm-progress"
LESSON = "01_shuffling.html"
NUMBER, CHOICE = "best-of-eight", "where-not-to-shuffle"
# As the third edition stores it. Learners have such records, so this one must always be read.
FORMAT_1 = {
    "version": 1,
    "place": {"page": LESSON, "anchor": "", "heading": ""},
    "answers": {NUMBER: {"given": ["2/70"], "isChecked": True, "isSolved": True}},
    "predictions": {},
}


@pytest.fixture
def visit(site, page):
    """Opens a page, in a browser that starts with nothing stored."""

    def open_(name, stored=None):
        if stored is not None:
            page.evaluate("([key, text]) => localStorage.setItem(key, text)", [KEY, stored])
        page.goto((site / name).as_uri())

    open_("glossary.html")
    page.evaluate("localStorage.clear()")
    return open_


def stored(page):
    return page.evaluate("key => localStorage.getItem(key)", KEY)


def form(page, name):
    return page.locator(f"[data-exercise='{name}']")


def answer(page, text):
    form(page, NUMBER).get_by_label("Your answer").fill(text)
    form(page, NUMBER).get_by_role("button", name="Check").click()


def clear(page, is_sure=True):
    page.once("dialog", lambda dialog: dialog.accept() if is_sure else dialog.dismiss())
    page.get_by_role("button", name="Clear my progress").click()


def test_a_learner_finds_their_place_and_work_again_until_they_clear_it(page, visit):
    visit("index.html")
    expect(page.get_by_text("Welcome back")).to_be_hidden()
    visit(LESSON)
    count = page.locator("form.exercise").count()
    options = page.locator(".prediction").first.locator("details")
    options.last.locator("summary").click()
    options.first.locator("summary").click()  # only to read it
    answer(page, "2/70")
    answer(page, "<i>x</i>")
    form(page, CHOICE).locator("[value=a]").check()
    heading = page.locator("main h2").nth(1)
    heading.evaluate("heading => heading.scrollIntoView()")
    title, anchor = heading.text_content(), heading.get_attribute("id")
    page.wait_for_function(
        "([key, id]) => JSON.parse(localStorage[key]).place.anchor === id", arg=[KEY, anchor]
    )

    visit("02_clusters.html")
    page.get_by_text("Contents", exact=True).click()
    expect(page.locator(".above").get_by_text(f"1 of {count} solved · you stopped")).to_be_visible()
    visit(LESSON)
    expect(page.locator(".stopped").get_by_role("link", name=title)).to_be_in_viewport()
    visit("index.html")
    expect(page.locator(".welcome").get_by_text(title)).to_be_in_viewport()
    expect(page.locator(".welcome")).to_contain_text("solved 1 of")
    expect(page.locator(".lessons").get_by_text(f"1 of {count} solved")).to_be_visible()
    page.get_by_role("link", name="Go on from there").click()
    expect(page.get_by_role("heading", name=title, exact=True)).to_be_in_viewport()
    expect(options.last.get_by_text("your prediction")).to_be_visible()
    expect(options.last.locator("p").first).to_be_visible()
    expect(form(page, NUMBER).get_by_label("Your answer")).to_have_value("<i>x</i>")
    expect(form(page, NUMBER).get_by_text("not “<i>x</i>”")).to_be_visible()
    expect(form(page, CHOICE).locator("[value=a]")).to_be_checked()
    expect(form(page, CHOICE).locator(".reply")).to_be_empty()  # it was never checked

    visit("index.html")
    page.evaluate("localStorage.setItem('another program', 'its data')")
    clear(page, is_sure=False)
    expect(page.get_by_text("Welcome back")).to_be_visible()
    clear(page)
    expect(page.get_by_text("Welcome back")).to_be_hidden()
    expect(page.locator(".progress")).to_have_count(0)
    assert page.evaluate("Object.keys(localStorage)") == ["another program"]


def test_what_another_tab_or_edition_stored_is_read_and_kept(page, visit):
    visit(LESSON, json.dumps(FORMAT_1))
    expect(form(page, NUMBER).get_by_text("✓ Right.")).to_be_visible()
    meanwhile = FORMAT_1["answers"] | {"retired": FORMAT_1["answers"][NUMBER]}
    text = json.dumps(FORMAT_1 | {"answers": meanwhile})
    page.evaluate("([key, text]) => localStorage.setItem(key, text)", [KEY, text])
    form(page, CHOICE).locator("[value=a]").check()
    assert set(json.loads(stored(page))["answers"]) == {NUMBER, CHOICE, "retired"}


def test_a_record_that_no_longer_fits_the_lessons_does_no_harm(page, visit):
    place = {"page": "10_gone.html", "anchor": "x", "heading": "<i>x</i>"}
    answers = {CHOICE: {"given": ["z"], "isChecked": True, "isSolved": False}}
    visit("index.html", json.dumps(FORMAT_1 | {"place": place, "answers": answers}))
    expect(page.get_by_text("You have solved 0 of")).to_be_visible()
    expect(page.get_by_text("Go on from there")).to_be_hidden()
    visit(LESSON)
    expect(form(page, CHOICE).locator(".reply")).to_be_empty()
    visit("index.html", json.dumps(FORMAT_1 | {"place": place | {"page": LESSON}}))
    expect(page.get_by_text("at “<i>x</i>”")).to_be_visible()


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ('{"version": 1, "ans', "cannot be read"),
        (json.dumps(FORMAT_1 | {"answers": {NUMBER: None}}), "cannot be read"),
        ('{"version": 2, "answers": []}', "A newer edition"),
    ],
    ids=["cut short", "wrong shape", "newer"],
)
def test_what_cannot_be_read_is_left_as_it_is(page, visit, text, note):
    visit(LESSON, text)
    answer(page, "2/70")
    expect(form(page, NUMBER).get_by_text("✓ Right.")).to_be_visible()
    expect(form(page, NUMBER).get_by_text("has not kept your answer")).to_be_visible()
    visit("index.html")
    expect(page.get_by_text(note)).to_be_visible()
    assert stored(page) == text
    clear(page)
    assert stored(page) is None


@pytest.mark.parametrize(
    ("refusal", "note"),
    [
        ("Object.defineProperty(window, 'localStorage', {get: refuse})", "does not let the pages"),
        ("Storage.prototype.setItem = refuse", "These pages remember"),
    ],
    ids=["forbidden", "full"],
)
def test_the_pages_work_where_storage_is_refused(page, visit, refusal, note):
    page.add_init_script(f"const refuse = () => {{ throw new DOMException('No'); }}; {refusal}")
    visit(LESSON)
    page.locator(".prediction summary").first.click()
    expect(page.locator(".prediction details p").first).to_be_visible()
    answer(page, "2/70")
    expect(form(page, NUMBER).get_by_text("✓ Right.")).to_be_visible()
    expect(form(page, NUMBER).get_by_text("has not kept your answer")).to_be_visible()
    visit("index.html")
    expect(page.get_by_text(note)).to_be_visible()
