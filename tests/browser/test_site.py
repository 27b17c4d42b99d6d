"""The pages, read from disk in a browser with no network. tests/site has the live lessons."""

import re
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from survperm.course.copies import RENAMED, shipped_lessons
from tools.site.pages._markdown import markdown_to_html

NOTEBOOKS = {name.replace(".ipynb", ".html"): each for name, each in shipped_lessons().items()}
LESSONS = [name for name in NOTEBOOKS if name != "glossary.html"]


@pytest.fixture(scope="module")
def soups(site):
    """Each page, but for those of the kit, which has its own tests."""
    paths = [*site.glob("*.html"), *site.glob("manual/*.html")]
    kept = [path for path in paths if path.stem not in RENAMED]
    return {path: BeautifulSoup(path.read_bytes(), "html.parser") for path in kept}


def cells_with(tag, name):
    return [cell for cell in NOTEBOOKS[name].cells if tag in cell.metadata.get("tags", ())]


def test_the_front_page_has_the_routes_and_leads_through_every_lesson(site, page):
    page.goto((site / "index.html").as_uri())
    addresses = "links => links.map(link => link.getAttribute('href'))"
    assert page.locator(".routes .button").evaluate_all(addresses) == [
        "00_start_here.html",
        "manual/teaching.html",
        next(name for name in LESSONS if "checking_the_paper" in name),
    ]
    assert page.locator(".lessons a").evaluate_all(addresses) == LESSONS
    link = page.locator(".routes .button")
    for name in LESSONS:
        link.first.click()
        page.wait_for_url((site / name).as_uri())
        link = page.locator("a[rel=next]")
    assert link.count() == 0


def test_the_old_address_of_a_lesson_leads_to_its_place_in_the_new_one(site, page):
    for old, new in RENAMED.items():
        page.goto(f"{(site / old).as_uri()}.html#Exercises", wait_until="commit")
        page.wait_for_url(f"{(site / new).as_uri()}.html#Exercises")


def test_the_glossary_leads_to_its_table_of_terms_which_prints_on_one_sheet(site, page):
    page.goto((site / "glossary.html").as_uri())
    terms = page.locator(".terms tbody tr").all_text_contents()
    page.get_by_role("link", name="on one sheet").click()
    rows = page.locator(".sheet tbody tr")
    expect(rows).to_have_text(terms)
    for row in rows.all():
        expect(row.locator("img")).to_be_visible()
        assert row.locator("img").evaluate("image => image.decode().then(() => image.naturalWidth)")
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 1


def test_every_link_and_picture_has_a_target(soups):
    broken = []
    for path, soup in soups.items():
        for tag in soup.select("[href], [src], [srcset]"):
            url = urlsplit(address := tag.get("href", tag.get("src", tag.get("srcset"))))
            if url.scheme:
                continue
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            is_there = bool(address) and target.is_file()
            if not is_there or (url.fragment and not soups[target].find(id=unquote(url.fragment))):
                broken.append(f"{path.name}: {address}")
    assert not broken, "\n".join(broken)


@pytest.mark.parametrize("name", ["index.html", *LESSONS])
def test_a_page_is_under_two_megabytes_at_first(site, soups, name):
    parts = soups[site / name].select("link[href], [src]")
    files = {name, *(tag.get("href") or tag["src"] for tag in parts)}
    assert sum((site / file).stat().st_size for file in files) < 2_000_000


def test_nothing_scrolls_sideways_on_a_phone(site, soups, page):
    too_wide = {}
    for path in soups:
        page.goto(path.as_uri())
        found = page.evaluate(
            """async () => {
                for (const fold of document.querySelectorAll('main details')) {
                    fold.removeAttribute('name');
                    fold.open = true;
                }
                await new Promise((done) => setTimeout(() => requestAnimationFrame(done)));
                const scrolls = (box) => box.scrollWidth > box.clientWidth + 1
                    && (box === document.documentElement
                        || ['auto', 'scroll'].includes(getComputedStyle(box).overflowX));
                return [...document.querySelectorAll('*')].filter(scrolls)
                    .map((box) => box.outerHTML.slice(0, 120));
            }"""
        )
        too_wide |= {path.name: found} if found else {}
    assert too_wide == {}


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_lesson_has_its_pictures_and_asks_for_nothing_that_needs_python(site, soups, name):
    main = soups[site / name].main
    outputs = [each for cell in NOTEBOOKS[name].cells for each in cell.get("outputs", ())]
    stored = [each.data["text/plain"] for each in outputs if "image/png" in each.get("data", {})]
    assert len(main.select("picture img[alt]")) == len(stored)

    for cell in cells_with("needs-python", name):
        assert BeautifulSoup(markdown_to_html(cell.source), "html.parser").text not in main.text
    prose = " ".join(each.text for each in main.select(":scope > :is(p, ul, ol)"))
    assert re.findall(r"Run All|Shift\+Enter|three dots|\\[a-z]+", prose) == []
    assert not main.select("a[href^='live/']")


@pytest.mark.parametrize("name", LESSONS)
def test_every_control_of_every_explorer_moves_a_picture_on_the_same_screen(site, page, name):
    outputs = [each for cell in NOTEBOOKS[name].cells for each in cell.get("outputs", ())]
    stored = sum(each.get("data", {}).get("text/plain", "")[:9] == "<Explorer" for each in outputs)
    page.set_viewport_size({"width": 375, "height": 550})  # a small phone, less its browser's bars
    page.goto((site / name).as_uri())
    assert page.locator(".explorer").count() == stored
    for explorer in page.locator(".explorer").all():
        image, controls = explorer.locator("img"), explorer.locator("input, select, button").all()
        assert controls
        for control in controls:
            before = picture_in(explorer)
            is_button = control.get_attribute("type") == "button"
            key = "Enter" if is_button else "End" if control.input_value() == "0" else "Home"
            control.press(key)
            assert picture_in(explorer) != before
            expect(image).to_be_in_viewport(ratio=0.99)
            expect(control).to_be_in_viewport(ratio=0.99)


def picture_in(explorer):
    """The bytes of the picture that is showing, once it has loaded."""
    explorer.evaluate("explorer => explorer.scrollIntoView()")
    expect(explorer).not_to_have_class(re.compile("loading"), timeout=60_000)
    address = explorer.locator("img").evaluate(
        "image => image.decode().then(() => image.currentSrc)"
    )
    return Path(url2pathname(urlsplit(address).path)).read_bytes()


@pytest.mark.parametrize("name", ["index.html", *LESSONS])
def test_every_player_shuffles(site, page, name):
    cells = NOTEBOOKS[name].cells if name in NOTEBOOKS else ()
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    calls = re.findall(r"course\.(watch|repeat)\(", code) if cells else ["watch"]
    page.goto((site / name).as_uri())
    players = page.locator(".survperm-player")
    expect(players).to_have_count(len(calls))
    for player, call in zip(players.all(), calls, strict=True):
        button, said = ("Shuffle 1,000", "p = ") if call == "watch" else ("Survey all", "of 500")
        player.get_by_role("button", name=button).click()
        expect(player.get_by_role("status").first).to_contain_text(said, timeout=60_000)


def test_a_slider_changes_the_answer_with_no_python(site, page):
    page.goto((site / "index.html").as_uri())
    status = page.get_by_role("status").first
    page.get_by_role("button", name="Shuffle 1,000").click()
    expect(status).to_contain_text("p = ", timeout=60_000)
    before = status.text_content()
    page.get_by_role("slider").first.press("Home")
    expect(status).not_to_have_text(before, timeout=60_000)
    expect(status).to_contain_text("p = ")


def test_a_prediction_shows_only_the_feedback_of_the_option_chosen(site, page):
    name = next(name for name in LESSONS if cells_with("prediction", name))
    page.goto((site / name).as_uri())
    assert page.locator(".prediction").count() == len(cells_with("prediction", name))
    options = page.locator(".prediction").first.locator("details")
    for option in options.all():
        expect(option.locator("p").first).to_be_hidden()
        option.locator("summary").click()
        expect(option.locator("p").first).to_be_visible()
        assert options.evaluate_all("all => all.filter((each) => each.open).length") == 1
