"""The player in Chromium. Marks are read back through the axes' own labels."""

import json
import re
import shutil

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import survperm
from survperm.core import NullDistribution, deal
from survperm.course import school_survey
from survperm.course.player import watch
from survperm.course.player._shuffles import BATCH, WATCHED
from tools._player import press, write_notebook

PATIENT = {"timeout": 60_000}
SCHOOLS = school_survey(rng=2, dealt="leaning", districts=6).sample(45, random_state=1)
COUNT_FRAMES = """window.frames_asked = 0;
    const ask = window.requestAnimationFrame;
    window.requestAnimationFrame = (callback) => {
        window.frames_asked += callback.name === 'tick';
        return ask(callback);
    };"""


def schools(methods):
    return watch(SCHOOLS, "score", "programme", clusters="district", methods=methods)


def marks(part, selector, pattern):
    paths = part.locator(selector).evaluate_all("all => all.map(p => p.getAttribute('d')).join('')")
    return np.array(re.findall(pattern.replace("#", r"(-?[\d.]+)"), paths), dtype=float)


def scale(part, coordinate):
    """From pixels to values, by the labelled ticks."""
    ticks = part.locator("text.sp-soft").evaluate_all(
        f"all => all.map(t => [t.getAttribute('{coordinate}'), t.textContent.replace('−', '-')])"
    )
    at, values = np.array([t for t in ticks if re.fullmatch(r"-?[\d.]+", t[1])], dtype=float).T
    below = 16 / 3 if coordinate == "y" else 0  # a label's baseline lies below its tick
    return np.poly1d(np.polyfit(at - below, values, 1))


def dots(player):
    """From left to right: each dot's place, value and group."""
    value = scale(player.locator(".sp-sample svg > g").nth(1), "y")
    found = [
        (x, value(y), g) for g in (0, 1) for x, y in marks(player, f".sp-dot.sp-group{g}", "M# #m")
    ]
    return np.array(sorted(found))


def levels(player):
    """The heights of the clusters' bars, in rising order."""
    value = scale(player.locator(".sp-sample svg > g").nth(1), "y")
    _, top, _, thickness = marks(player, ".sp-bar", "M# #h#v#").T
    return np.sort(value(top + thickness / 2))


def bricks(player):
    """Each mark of the pile: the gaps at its left and right, its height, and whether it is dark."""
    gap = scale(player.locator(".sp-piles > svg > g").first, "x")
    return [
        (gap(x - 0.51), gap(x + width + 0.51), height, dark)
        for dark, kind in enumerate([":not(.sp-extreme)", ".sp-extreme"])
        for x, _, width, height in marks(player, f".sp-piles > svg .sp-heap{kind}", "M# #h#v#")
    ]


@pytest.mark.parametrize("method", ["iid", "pseudo", "studentized"])
def test_the_dots_end_at_the_pseudo_values_and_the_groups_stay_put(show, method):
    widget = schools(method)
    player, moves = show(widget), widget._moves[0]
    rows = json.loads(widget._scene)["rowOrder"]
    before = dots(player)
    assert before[:, 1] == pytest.approx(SCHOOLS.score.iloc[rows], abs=0.5)
    assert (before[:, 2] == SCHOOLS.programme.iloc[rows]).all()

    eta = survperm.weighted_residuals(SCHOOLS, "score")
    effects = survperm.cluster_effects(eta, SCHOOLS.district if method != "iid" else [0] * 45)
    for k in range(3):
        press(player, "Shuffle once")
        expected = SCHOOLS.score.mean() + deal(effects, moves.clusters[k], moves.rows[k]).values
        after = dots(player)
        assert after[:, 1] == pytest.approx(expected[rows], abs=0.5)
        assert (after[:, [0, 2]] == before[:, [0, 2]]).all()
        means = pd.Series(expected).groupby(SCHOOLS.district.to_numpy()).mean()
        assert levels(player) == pytest.approx(np.sort(means), abs=1)


def test_the_votes_that_turn_over_are_those_whose_sign_is_minus(show):
    widget = schools("signflip")
    player, (subject, (result,)) = show(widget), widget._shuffled({})
    order = pd.unique(subject.sample.cluster[json.loads(widget._scene)["rowOrder"]])
    for steps, signs in (2, 1), (1, widget._moves[0].signs[0]):
        for _ in range(steps):
            press(player, "Next step")
        shafts = marks(player, ".sp-vote", "M# #L# #")[::3]
        _, foot, _, tip = shafts[np.argsort(shafts[:, 0])].T
        votes = (result.parts * signs)[order]
        assert (foot - tip) / np.abs(foot - tip).max() == pytest.approx(
            votes / np.abs(votes).max(), abs=0.01
        )


@pytest.mark.parametrize("method", ["iid", "pseudo", "studentized", "signflip"])
def test_the_bar_that_grows_is_the_right_one_and_p_is_pythons(show, method):
    widget = schools(method)
    player, test = show(widget), widget._shuffled({})[1][0].comparison

    def expect_pile_of(gaps):
        piled = NullDistribution(test.statistic, gaps, False, test.tolerance)
        status = player.get_by_role("status").inner_text()
        assert status.startswith(f"{piled.extreme('two-sided').sum():,} of {len(gaps):,} shuffle")
        assert re.search(r"p\s=\s(\d\.\d+)", status)[1] == f"{piled.pvalue('two-sided'):#.2g}"

    pile = []
    for k in range(5):
        press(player, "Shuffle once")
        grown = bricks(player)
        ((low, high, _, dark),) = {b for b in grown if grown.count(b) > pile.count(b)}
        assert low <= test.null[k] <= high
        assert dark == (abs(test.null[k]) >= abs(test.statistic) - 1e-9)
        expect_pile_of(test.null[: k + 1])
        pile = grown
    press(player, "Shuffle 1,000")
    press(player, "Shuffle 10")
    gaps = np.r_[test.null[:15], test.null[WATCHED : WATCHED + BATCH]]
    expect_pile_of(gaps)
    if method != "signflip":  # whose few values tie with the bins' edges
        low, high, heights, _ = np.array(bricks(player)).T
        counts = ((gaps >= low[:, None]) & (gaps <= high[:, None])).sum(axis=1)
        assert heights == pytest.approx(heights.max() * counts / counts.max(), abs=4)
    press(player, "Reset")
    assert bricks(player) == []


def test_motion_ends_where_no_motion_does_however_it_is_interrupted(show):
    presses = ["Next step", "Shuffle once", "Shuffle 1,000", "Shuffle 10", "Shuffle once"]
    ends = []
    for motion in "reduce", "no-preference":
        player = show(schools(("pseudo", "signflip")), motion=motion)
        for name in presses[:-1]:
            player.get_by_role("button", name=name, exact=True).click()
            moved = player.get_attribute("data-state") == "moving"
            assert motion != "reduce" or not moved
        press(player, presses[-1])
        ends.append(player.inner_html())
    assert "of 1,012 shuffles" in ends[0]
    assert re.findall(' d="(.*?)"', ends[0]) == re.findall(' d="(.*?)"', ends[1])


def test_spent_buttons_say_so_and_add_nothing(show):
    player = show(schools("iid"))
    for name in ["Shuffle 10"] * 11 + ["Shuffle 1,000"] * 4:
        player.get_by_role("button", name=name, exact=True).dispatch_event("click")
    expect(player.get_by_role("status")).to_contain_text(re.compile("of 3,100 .*Press Reset"))
    expect(player.get_by_role("button", disabled=True)).to_have_count(4)


def test_a_pages_sliders_show_pythons_scenes_and_leave_its_other_player_alone(show):
    widget = watch()
    player = show(widget, schools("iid"))
    other = player.page.locator(".survperm-player").last
    untouched, axis = other.inner_html(), scale(player.locator(".sp-piles > svg > g").first, "x")
    press(player, "Shuffle 1,000")
    expect(player.get_by_role("status")).to_contain_text("could well be chance")
    player.get_by_role("slider", name="True effect").press("End")
    player.get_by_role("combobox").select_option(label="dealt by person")
    widget._settings = {"clustering": 0.5, "delta": 1.0, "dealt": "person"}
    expect(player.locator(".sp-p")).to_have_text(re.search(r"p = [\d.]+", repr(widget))[0])
    assert scale(player.locator(".sp-piles > svg > g").first, "x") == axis
    expect(player.get_by_role("status")).to_contain_text("too rare to call chance")
    assert other.inner_html() == untouched


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_on_a_phone_it_fits_answers_a_tap_and_keeps_labels_as_text(show, scheme):
    markup = '<img src=x onerror="document.title=1">'
    rows = SCHOOLS.assign(district=markup + SCHOOLS.district).rename(columns={"score": markup})
    widget = watch(rows, markup, "programme", clusters="district", methods=("iid", "pseudo"))
    player = show(widget, width=320, scheme=scheme)
    for _ in range(2):
        player.get_by_role("button", name="Next step").tap()
    expect(player.locator(".sp-shown").first).to_contain_text(markup)
    expect(player.locator("svg text", has_text=f"from district {markup}")).to_have_count(2)
    assert player.locator("img").count() == 0
    assert player.page.evaluate("document.documentElement.scrollWidth") == 320
    paper = player.evaluate("player => getComputedStyle(player).backgroundColor")
    assert (paper == "rgb(255, 255, 255)") == (scheme == "light")


def test_beside_a_pile_of_gaps_t_has_an_axis_of_its_own(show):
    widget = schools(("pseudo", "studentized"))
    player, (gap, t) = show(widget), (each.comparison for each in widget._shuffled({})[1])
    press(player, "Shuffle once")
    for words in f"observed gap {gap.statistic:+.0f}", f"observed T {t.statistic:+.1f}":
        expect(player.locator(".sp-callout", has_text=words.replace("-", "−")[:-1])).to_be_visible()
    dropped = player.locator(".sp-flight text", has_text="T = ").text_content()
    assert float(dropped[4:].replace("−", "-")) == pytest.approx(t.null[0], abs=0.06)
    expect(
        player.get_by_text("Gap in mean score").or_(player.get_by_text("rescaled"))
    ).to_be_visible()
    expect(player.get_by_text("T: the votes’ sum over its standard error")).to_be_visible()


def test_from_a_folder_a_page_loads_a_scene_when_asked_and_says_if_it_cannot(show, tmp_path):
    widget = watch(methods="signflip")
    player = show(widget, is_lazy=True)
    assert (tmp_path / "index.html").stat().st_size < 50_000
    assert player.page.locator("script[src^=records]").count() == 0
    press(player, "Shuffle 1,000")
    clustering, delta = player.get_by_role("slider").all()
    assert [each.get_attribute("max") for each in (clustering, delta)] == ["10", "10"]
    clustering.press("ArrowRight")
    delta.press("ArrowRight")
    widget._settings = widget._settings | {"clustering": 0.6, "delta": 0.1}
    p = re.search(r"p = [\d.]+", repr(widget))[0]
    expect(player.locator(".sp-p")).to_have_text(p, **PATIENT)

    shutil.rmtree(tmp_path / "records")
    delta.press("End")
    expect(player.get_by_text("could not be loaded")).to_be_visible(**PATIENT)
    expect(delta).to_have_attribute("aria-valuetext", "0.10")
    expect(player.locator(".sp-p")).to_have_text(p)


def test_on_a_phone_the_sliders_and_the_piles_are_on_one_screen(show):
    player = show(watch(methods=("iid", "pseudo")), width=360, height=600)
    player.get_by_role("combobox").evaluate("last => last.scrollIntoView({block: 'end'})")
    for part in player.locator(".sp-piles, input, .sp-buttons").all():
        expect(part).to_be_in_viewport(ratio=0.99)


def test_in_jupyterlab(open_notebook, lab_folder):
    """One test, because a kernel is slow to start."""
    write_notebook(
        lab_folder / "player.ipynb",
        "from survperm.course.player import watch\nwatch()",
        "watch(methods='signflip')",
    )
    page = open_notebook("player")
    player, other = (page.locator(".survperm-player").nth(i) for i in (0, 1))
    expect(other).to_have_attribute("data-state", "still", **PATIENT)

    # The keyboard works, and the sliders bring the kernel's numbers.
    player.get_by_role("button", name="Shuffle 1,000").press("Enter")
    expect(player.get_by_role("status")).to_contain_text("of 1,000", **PATIENT)
    slider = player.get_by_role("slider", name="Clustering")
    for _ in range(7):
        slider.press("ArrowLeft")
    expected = watch(clustering=0.15)
    gap = expected._shuffled(expected._settings)[1][0].comparison.statistic
    expect(player.locator(".sp-callout")).to_contain_text(f"{abs(gap):.2f}", **PATIENT)
    expect(player.locator(".sp-p")).to_have_text(re.search(r"p = [\d.]+", repr(expected))[0])
    expect(slider).to_be_focused()
    expect(other.get_by_role("status")).to_contain_text("Shuffle, and see")

    # A burst of changes brings the first picture and the last, and none between.
    pictures = slider.evaluate(
        """async (slider) => {
            const area = slider.closest('.survperm-player').querySelector('.sp-piles > svg > g');
            let pictures = 0;
            const count = (all) => pictures += all.length;
            new MutationObserver(count).observe(area, {childList: true});
            for (let stop = 4; stop <= 18; stop++) {
                slider.value = stop;
                slider.dispatchEvent(new Event('input', {bubbles: true}));
            }
            const {kernel} = jupyterapp.shell.currentWidget.sessionContext.session;
            for (const _ of [1, 2, 3]) await kernel.requestExecute({code: '', silent: true}).done;
            return pictures;
        }"""
    )
    assert 1 <= pictures <= 2

    page.evaluate("jupyterapp.commands.execute('docmanager:save')")
    saved = json.loads((lab_folder / "player.ipynb").read_text(encoding="utf-8"))
    assert "widgets" not in saved["metadata"]
    assert "image/png" in saved["cells"][0]["outputs"][0]["data"]

    # A player that is closed in motion asks for no more frames.
    page.evaluate(f"() => {{ {COUNT_FRAMES} }}")
    player.get_by_role("button", name="Shuffle once").press("Space")
    page.wait_for_function("frames_asked > 2")
    page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
    expect(page.locator(".survperm-player")).to_have_count(0, **PATIENT)
    later = """async () => {
        const asked = frames_asked;
        for (let i = 0; i < 10; i++) await new Promise(requestAnimationFrame);
        return frames_asked - asked;
    }"""
    assert page.evaluate(later) == 0
