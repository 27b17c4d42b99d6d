"""The decks: what they say, the plans that time them, and how they behave in a browser."""

import re
from itertools import groupby

import numpy as np
import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from tools import _browser
from tools.kit import _decks, _facts, _slides
from tools.kit.__main__ import main
from tools.kit._repairs import flips, psi, pvalue, rate, refitted, toths, weights_at_home
from tools.kit._sources import ROOT, SOURCES

NAMES = ["one-class", "class-1", "class-2", "class-3"]
PLANS = (ROOT / "docs" / "kit.md").read_text(encoding="utf-8")
# What of the present slide lies outside it, under its footer, or in type too small for a room.
FAULTS = """() => {
    const slide = document.querySelector("section.present");
    const frame = slide.querySelector(".content").getBoundingClientRect();
    const isOutside = (box) => box.top < frame.top - 2 || box.bottom > frame.bottom + 2
        || box.right > frame.right + 2 || slide.getBoundingClientRect().bottom > innerHeight;
    const parts = [...slide.querySelectorAll(".content > *, .survperm-player > *")];
    const outside = parts.filter((x) => x.offsetHeight && isOutside(x.getBoundingClientRect()));
    const squashed = [...slide.querySelectorAll(".sp-stage .sp-sample, .sp-test, .sp-curve, img")]
        .filter((x) => x.clientHeight < 180);
    const small = [...slide.querySelectorAll(".content > :is(p, h1, h2), li, td")]
        .filter((x) => parseFloat(getComputedStyle(x).fontSize) < 30);
    return [...outside, ...squashed, ...small].map((x) => x.className || x.tagName);
}"""

TICKED = """(options) => options.flatMap((option, place) =>
    getComputedStyle(option, "::after").content.includes("✓") ? [place] : [])"""


@pytest.fixture(scope="module")
def decks():
    """The decks, with fewer surveys behind each rate."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_facts, "SURVEYS", 200)
        patch.setattr(_facts, "FAMILIES", 60)
        yield {deck.name: deck for deck in _decks.decks()}


def test_every_part_is_in_a_deck(decks):
    used = {slide.part for deck in decks.values() for slide in deck.slides}
    assert list(decks) == NAMES
    assert used == {path.stem for path in (SOURCES / "slides" / "parts").iterdir()}


@pytest.mark.parametrize("name", NAMES)
def test_slides_have_few_words_and_notes_and_say_what_is_real(decks, name):
    for slide in decks[name].slides:
        page = BeautifulSoup(slide.html, "html.parser")
        assert 10 <= len(slide.notes.split()) <= 80, slide.notes  # as the plans assume
        if page.select("img, table, .survperm-player"):
            assert re.search("real|made.up|simulated", slide.data, re.I), page.text
        if not page.select("table, .survperm-player"):
            assert len(page.text.split()) <= 40, page.text


def test_a_vote_must_name_one_of_its_options():
    with pytest.raises(ValueError, match="must name its right option"):
        _decks._with_answer("<ol><li>Yes</li><li>No</li></ol>", "C", "part")


def test_the_figures_bear_out_the_headlines(decks):
    assert _facts.rate("iid") == pytest.approx(0.4, abs=0.1)
    assert _facts.rate("iid", "person") < 0.1 < _facts.rate("iid", "leaning") < _facts.rate("iid")
    assert 0.01 < _facts.rate("pseudo") < 0.1
    alarms = _facts.any_false_alarm()
    assert alarms.adjusted_pvalue < 0.15 and 0.35 < alarms.pvalue < 0.65
    assert 200 / (1 + 9 * _facts.clustering()) == pytest.approx(35, abs=3)


def test_the_statistic_decides_the_blindness_and_each_repair_cures_its_failure(decks):
    for shuffle in (toths, flips):
        assert rate("unequal", shuffle, psi) < 0.15 and rate("unequal", shuffle, refitted) > 0.8
    assert rate("heavy", toths, refitted) < 0.25 and rate("heavy", weights_at_home, refitted) > 0.6
    assert _facts.rate("studentized", "varying") < 0.08 < rate("varying", weights_at_home, refitted)
    assert min(_facts.rate("studentized", kind) for kind in ("giant", "rare")) > 0.075
    worst = [_facts.stored_false_alarms(x, "Strata by outcome") for x in ("pseudo", "studentized")]
    assert worst[0] < 0.075 < worst[1]


def test_the_repairs_start_from_the_papers_test(monkeypatch):
    monkeypatch.setattr(_facts, "SHUFFLES", 4000)
    survey = _facts.whole_districts()
    survey["weight"] = np.where(survey.programme, 1, 2)
    ours = pvalue(survey, toths, psi, np.random.default_rng(0))
    assert 0.1 < ours == pytest.approx(_facts.test(survey, "pseudo", 4000).pvalue, abs=0.04)


def test_the_examples_show_what_their_notes_say():
    opening, whole = _facts.opening_survey(), _facts.whole_districts()
    assert _facts.test(opening, "iid").pvalue < 0.05 < _facts.test(opening, "pseudo").pvalue
    assert _facts.test(whole, "pseudo").pvalue > 0.05
    twelve = _facts.test(_facts.one_district(), "iid")
    assert twelve.exact and twelve.pvalue > 0.05
    assert _facts.cholesterol_by_t() == pytest.approx(0.0092, abs=0.0006)  # R's survey package
    assert _facts.cholesterol().pvalue == pytest.approx(0.0092, abs=0.005)
    assert _facts.cholesterol("signflip").pvalue > 0.04
    assert _facts.two_strata().shape == (2, 2)


@pytest.mark.parametrize("name", NAMES)
def test_the_plan_is_the_decks_own_and_leaves_time_to_spare(decks, name):
    plan = PLANS.split(f"`{name}.html`", 1)[1].split("\n#")[0]
    rows = re.findall(r"^\| ([\d.]+) \| `(.*?)` \|.*\| ([A-Z ]+) \|$", plan, re.M)
    start, expected = _decks.TITLE_MINUTES, []
    for part, group in groupby(decks[name].slides, lambda slide: slide.part):
        slides = list(group)
        expected.append((f"{start:g}", part, " ".join(each.kind[0].upper() for each in slides)))
        start += sum(each.minutes for each in slides)
    assert rows == expected
    assert f"{start:g} minutes" in plan and start <= 70


def test_the_basis_of_the_timings_is_the_one_used():
    listed = re.findall(r"^\| [A-Z] \| `(\w+)` \| ([\d.]+) \|", PLANS, re.M)
    assert {kind: float(minutes) for kind, minutes in listed} == _decks.MINUTES


def test_a_missing_tool_is_named_before_anything_is_written(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(_slides, "REVEAL", tmp_path / "absent")
    with pytest.raises(SystemExit):
        main(["homework", "slides", "--out", str(tmp_path)])
    assert "npm install" in capsys.readouterr().err and not list(tmp_path.iterdir())


@pytest.fixture(scope="module")
def kit(need, chromium_present, request, tmp_path_factory):
    need(_slides.REVEAL.is_dir(), "reveal.js: run npm install")
    request.getfixturevalue("decks")
    out = tmp_path_factory.mktemp("kit")
    main(["--out", str(out)])
    return out


@pytest.fixture(scope="module")
def browser(kit):
    with _browser.chromium() as context:
        yield context


@pytest.fixture
def open_deck(kit, browser):
    """Opens a deck from its folder. An error, or a request beyond that folder, fails the test."""
    faults = []

    def open_(name, reader="instructor"):
        inside = ((kit / reader).as_uri(), "data:", "blob:")
        page.on("pageerror", faults.append)
        page.on("requestfailed", faults.append)
        page.on("request", lambda sent: sent.url.startswith(inside) or faults.append(sent))
        page.emulate_media(reduced_motion="reduce")
        page.goto((kit / reader / "slides" / f"{name}.html").as_uri())
        page.wait_for_function("Reveal.isReady()")
        return page

    with browser.new_page() as page:
        yield open_
    assert faults == []


def test_students_get_no_notes_key_or_solution(kit, decks):
    files = [path for path in (kit / "students").rglob("*") if path.is_file()]
    handed_out = {path.name for path in files if path.parent.name != "assets"}
    assert handed_out == {"index.html", "worksheet.pdf", "homework.ipynb"} | {
        f"{x}.html" for x in NAMES
    }
    for name, deck in decks.items():
        theirs, ours = (
            BeautifulSoup((kit / reader / "slides" / f"{name}.html").read_bytes(), "html.parser")
            for reader in ("students", "instructor")
        )
        assert [aside.text for aside in ours.select("aside")][1:] == [x.notes for x in deck.slides]
        assert not theirs.select("aside, .is-key")


@pytest.mark.parametrize("reader", ["students", "instructor"])
def test_the_index_links_to_files_that_exist(kit, reader):
    links = BeautifulSoup((kit / reader / "index.html").read_bytes(), "html.parser").select(
        "a:not([hidden])"
    )
    assert len(links) >= 6
    assert [link for link in links if not (kit / reader / link["href"]).is_file()] == []


def survey_all_and_drag(page, shown):
    """Use the view of many surveys."""
    shown.get_by_role("button", name="Survey all").click()
    count = shown.locator(".sp-count").first
    expect(count).to_contain_text("of 500", timeout=60_000)
    before = count.text_content()
    shown.get_by_role("slider").click(position={"x": 2, "y": 5})
    expect(count).not_to_have_text(before, timeout=60_000)
    for part in shown.locator(".sp-count, .sp-curve, .sp-sample, button, input").all():
        expect(part).to_be_in_viewport(ratio=0.99)
    shown.get_by_role("slider").focus()  # the clicker must still turn the page


@pytest.mark.parametrize("name", NAMES)
def test_every_slide_fits_and_every_player_plays(open_deck, decks, name):
    page = open_deck(name)
    for slide in decks[name].slides:
        page.keyboard.press("PageDown")  # what a clicker sends, also after a press in the player
        shown = page.locator(f"section.present.is-{slide.kind}")
        shown.wait_for()
        if slide.kind == "vote":
            assert shown.locator("li").evaluate_all(TICKED) == []
            page.keyboard.press("PageDown")
            (right,) = shown.locator("li").evaluate_all(TICKED)
            assert slide.notes.startswith(f"The answer is {'ABC'[right]}.")
        elif shown.locator(".sp-repeat").count():
            survey_all_and_drag(page, shown)
        elif slide.kind == "player":
            shown.get_by_role("button", name="Shuffle 1,000").click()
            shown.get_by_role("status").get_by_text("of 1,000").first.wait_for(state="attached")
        assert page.evaluate(FAULTS) == [], shown.inner_text()
    assert page.evaluate("Reveal.isLastSlide()")


def test_space_works_a_players_button_without_turning_the_page(open_deck):
    page = open_deck("one-class", "students")
    page.evaluate("Reveal.slide(Reveal.getIndices(document.querySelector('.is-player')).h)")
    page.get_by_role("button", name="Shuffle 1,000").first.press("Space")
    page.locator("section.present").get_by_role("status").get_by_text("of 1,000").wait_for()


def test_the_speakers_window_has_the_notes_and_a_pacing_clock(open_deck, decks):
    page = open_deck("one-class")
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    with opened.value as speaker:
        clock = speaker.locator(".pacing")
        clock.wait_for()
        slides = decks["one-class"].slides
        page.evaluate("Reveal.slide(20)")
        speaker.get_by_text(slides[19].notes[:40]).wait_for()
        expect(clock).to_have_class("pacing ahead", timeout=60_000)
        # What the plan allows up to the end of this slide is the time used, plus the time left.
        used, left = speaker.evaluate(
            """[".timer", ".pacing"].map((clock) => document.querySelector(clock).innerText
                .split(":").reduce((seconds, part) => 60 * seconds + Number(part), 0))"""
        )
        planned = _decks.TITLE_MINUTES + sum(slide.minutes for slide in slides[:20])
        assert used + left == pytest.approx(60 * planned, abs=30)
