"""The view of many surveys in Chromium, and what both views do when Python is gone or busy."""

import json
import re

import numpy as np
import pytest
from playwright.sync_api import expect

from survperm.course import repeat
from tools._player import press, write_notebook

PATIENT = {"timeout": 60_000}
SLOW_REPEAT = """import os, time
from survperm import course

def slowly(settings, stops):
    while settings["clustering"] == 0 and not os.path.exists("go-on"):
        time.sleep(0.05)
    return scene_at(settings, stops)

view = course.repeat(methods="iid", sliders=["size_spread", "clustering"])
scene_at, view.scene_at = view.scene_at, slowly
view"""


@pytest.fixture(scope="module")
def view():
    return repeat(sliders=["clustering", "delta"])


def numbers(view, **settings):
    start = {"clustering": 0.5, "delta": 0.0}
    return view.scene_at(start | settings, {})


def paths(part, selector, pattern):
    marks = part.locator(selector).evaluate_all("all => all.map(p => p.getAttribute('d')).join('')")
    return np.array(re.findall(pattern.replace("#", r"(-?[\d.]+)"), marks), dtype=float)


def histogram(column):
    """The height of each of the 20 bars, in pixels."""
    left, top, width, _ = paths(column, ".sp-tail", "M# #h#v#")[-1]
    x, y, _, tall = paths(column, ".sp-heap", "M# #h#v#").T
    below = y > top - 1
    return np.bincount(((x[below] - left) // width).astype(int), tall[below], 20)


def test_each_survey_drops_pythons_p_into_its_bar_and_all_give_pythons_rates(show, view):
    page, results = show(view), numbers(view)["results"]
    columns = page.locator(".sp-column").all()
    expect(page.get_by_text("to draw this curve")).to_be_visible()
    assert page.locator(".sp-heap, .sp-trace").count() == 0
    for k in range(3):
        press(page, "Survey once")
        for column, result in zip(columns, results, strict=True):
            expect(column.get_by_text(f"p = {result['p'][k]}")).to_be_visible()
            bricks = np.bincount(result["bins"][: k + 1], minlength=20)
            assert histogram(column) == pytest.approx(11 * bricks)
    press(page, "Survey 10")
    expect(page.get_by_role("status")).to_contain_text("of 13 surveys")

    press(page, "Survey all 500")
    for column, result, verdict in zip(columns, results, ["too many", "near 5%"], strict=True):
        counts, heights = np.array(result["histogram"]), histogram(column)
        assert heights == pytest.approx(heights.max() * counts / counts.max(), abs=2)
        line = f"False alarms: {100 * result['rates'][-1][0]:.3g}% {verdict}{counts[0]} of 500"
        expect(column.locator(".sp-count")).to_contain_text(line)
    expect(page.get_by_role("button", disabled=True)).to_have_count(3)

    # The keyboard moves a slider, and the curve turns to that slider.
    page.get_by_role("slider", name="True effect").press("End")
    expect(columns[1].locator(".sp-count")).to_contain_text("Power")
    expect(columns[0].get_by_text("inflated")).to_be_visible()
    expect(page.locator(".sp-curve").get_by_text("True effect δ")).to_be_visible()
    ticks = page.locator(".sp-curve text", has_text="%").evaluate_all(
        "all => all.map(t => [t.getAttribute('y') - 16 / 3, parseFloat(t.textContent) / 100])"
    )
    rate = np.poly1d(np.polyfit(*np.transpose(ticks), 1))
    for index in 0, 1:
        ends = rate(paths(page, f".sp-method{index} .sp-trace", "[ML]# #")[[0, -1], 1])
        expected = [numbers(view, delta=at)["results"][index]["rates"][-1][0] for at in (0.0, 1.0)]
        assert ends == pytest.approx(expected, abs=0.002)
    press(page, "Reset")
    assert page.locator(".sp-heap, .sp-trace").count() == 0


def test_motion_ends_where_no_motion_does_however_it_is_interrupted(show):
    ends, view = [], repeat(methods="signflip", n_clusters=8, sliders=())
    for motion in "reduce", "no-preference":
        page = show(view, motion=motion)
        for name in "Survey once", "Survey 10", "Survey once":
            page.get_by_role("button", name=name).click()
            assert motion != "reduce" or page.get_attribute("data-state") == "still"
        press(page, "Survey all 500")
        ends.append(re.findall(' d="(.*?)"', page.inner_html()))
        expect(page.get_by_text("number 12 of 500")).to_be_visible()
    assert ends[0] == ends[1]


def test_on_a_dark_phone_it_answers_taps_and_a_slider_shares_a_screen_with_the_results(show, view):
    page = show(view, width=320, height=600, scheme="dark")
    page.get_by_role("button", name="Survey all").tap()
    slider = page.get_by_role("slider", name="Clustering")
    slider.tap(position={"x": 2, "y": 16})
    rate = numbers(view, clustering=0.0)["results"][0]["rates"][-1][0]
    expect(page.locator(".sp-count b").first).to_have_text(f"{100 * rate:.3g}%")
    page.get_by_role("slider").last.evaluate("last => last.scrollIntoView({block: 'end'})")
    for part in page.locator(".sp-test, .sp-curve, input").all():
        expect(part).to_be_in_viewport(ratio=0.99)
    assert page.page.evaluate("document.documentElement.scrollWidth") == 320
    assert page.evaluate("page => getComputedStyle(page).backgroundColor") != "rgb(255, 255, 255)"


def test_in_jupyterlab_the_kernel_answers_and_its_absence_is_announced(open_notebook, lab_folder):
    """One test, because a kernel is slow to start."""
    write_notebook(lab_folder / "repeat.ipynb", SLOW_REPEAT, "course.watch(clustering=0.9)")
    page = open_notebook("repeat")
    many, player = (page.locator(".survperm-player").nth(i) for i in (0, 1))
    expect(player).to_have_attribute("data-state", "still", **PATIENT)
    many.get_by_role("button", name="Survey all").press("Enter")
    player.get_by_role("button", name="Shuffle 1,000").press("Enter")
    expect(many.locator(".sp-marker")).to_be_visible(**PATIENT)  # on a curve made at that press

    # While Python is slow, the picture says that it is behind. Then it catches up.
    many.get_by_role("slider", name="Clustering").press("Home")
    expect(waiting := many.get_by_text("does not match")).to_be_visible(**PATIENT)
    (lab_folder / "go-on").touch()
    result = json.loads(repeat(methods="iid", clustering=0)._scene)["results"][0]
    expect(many.get_by_text(f"{result['histogram'][0]} of 500 (")).to_be_visible(**PATIENT)
    expect(waiting).to_be_hidden()

    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.session.kernel.restart()")
    for view, at in (many, "0.00"), (player, "0.90"):
        slider = view.get_by_role("slider", name="Clustering")
        slider.press("ArrowRight" if view is many else "Home")
        expect(view.get_by_text("lost Python")).to_be_visible(**PATIENT)
        expect(slider).to_have_attribute("aria-valuetext", at)
    press(player, "Shuffle 10")
    expect(player.get_by_role("status")).to_contain_text("of 1,010")
