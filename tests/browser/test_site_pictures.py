"""What the build draws: figures for a phone, and an explorer's picture for each of its stops."""

import re
from base64 import b64encode
from dataclasses import replace
from itertools import pairwise, product

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output
from playwright.sync_api import expect

from survperm import course, paper
from survperm.course.copies import shipped_lessons
from survperm.course.explorers._catalogue import SCENES
from survperm.figures import new_figure
from tools.site import SiteError, build_site
from tools.site.pages import _pages
from tools.site.pages._explorers import draw_explorer, offered
from tools.site.pages._html import parts
from tools.site.pages._narrow import make_narrow
from tools.site.pages._records import store_record
from tools.site.pages._running import shown_by

ASSETS = _pages._ASSETS.as_uri()
EXPLORER_CELLS = [
    (name, number)
    for name, lesson in shipped_lessons().items()
    for number, cell in enumerate(lesson.cells)
    if cell.cell_type == "code" and "course.explore(" in cell.source
]


@pytest.mark.parametrize(("name", "number"), EXPLORER_CELLS)
def test_a_page_offers_every_control_that_the_text_around_an_explorer_names(name, number):
    lesson = shipped_lessons()[name]
    ((_, explorer),) = shown_by(name, lesson, [number])
    around = [cell for cell in lesson.cells[number - 2 : number + 3] if cell.cell_type != "code"]
    bold = re.findall(r"\*\*(.+?)\*\*", " ".join(cell.source for cell in around))
    moving = {key for key, control in offered(explorer).items() if len(control.options) > 1}
    assert moving >= {key for key, control in explorer.controls.items() if control.label in bold}
    assert explorer.scene.samples_on_pages > 1 or "New sample" not in bold
    for key, stops in explorer.scene.on_pages.items():
        assert set(stops) <= set(offered(explorer)[key].options.values())
    assert moving


def test_an_explorer_with_too_many_stops_is_refused_before_any_is_drawn(tmp_path):
    with pytest.raises(SiteError, match="on_pages"):
        draw_explorer(course.explore("two_p_values"), tmp_path, "trial", is_draft=False)
    assert not list(tmp_path.iterdir())


def open_fragment(browser, folder, html, script):
    head = f'<meta charset="utf-8"><script defer src="{ASSETS}/{script}"></script>'
    (folder / "page.html").write_text(head + html, encoding="utf-8")
    page = browser.new_page()
    page.goto((folder / "page.html").as_uri())
    return page


def test_each_setting_shows_its_own_frame_as_text_and_loads_no_other(
    browser, tmp_path, monkeypatch
):
    def draw(stage, **settings):
        return (
            f"<b>{stage.seed}</b> & '{settings['share']}' {settings['label']} {settings['delta']:g}"
        )

    settings = {"share": 0.5, "delta": 1, "label": "B"}
    stops = {"share": (0.1, 0.9), "label": ("C",)}
    scene = replace(SCENES["claims"], draw=draw, settings=settings, own_controls=dict)
    monkeypatch.setitem(SCENES, "trial", replace(scene, on_pages=stops, samples_on_pages=2))
    drawn = draw_explorer(course.explore("trial"), tmp_path, "trial", is_draft=False)
    with open_fragment(browser, tmp_path, str(parts.explorer(drawn, None)), "explorers.js") as page:
        status, asked = page.get_by_role("status"), []
        page.on("request", lambda request: asked.append(request.url))
        page.reload()
        expect(status).to_have_text("<b>1</b> & '0.5' B 1")
        assert len([url for url in asked if url.endswith(".png")]) <= 1
        expect(page.get_by_text("Fixed here: true effect 1.")).to_be_visible()

        slider, frames = page.get_by_role("slider", name="Share in group 1"), iter(drawn.frames)
        for seed in (1, 2):
            for (stop, share), (option, label) in product(
                enumerate([0.1, 0.5, 0.9]), enumerate("BC")
            ):
                slider.fill(str(stop))
                page.get_by_role("combobox").select_option(index=option)
                expect(status).to_have_text(f"<b>{seed}</b> & '{share}' {label} 1")
                expect(slider).to_have_attribute("aria-valuetext", str(share))
                expect(page.locator("img")).to_have_attribute("src", next(frames).wide.address)
            page.get_by_role("button", name="New sample").click()
        expect(status).to_have_text("<b>1</b> & '0.9' C 1")

        (tmp_path / drawn.frames[1].wide.address).unlink()
        page.reload()
        page.get_by_role("slider").fill("0")
        page.get_by_role("combobox").select_option(index=1)
        expect(status).to_contain_text("could not be loaded")


def test_a_record_loads_from_a_folder_and_is_tried_again_after_a_failure(browser, tmp_path):
    record = {"text": "</script>\u2028'δ", "numbers": [1, 2.5]}
    address = store_record(tmp_path, record)
    (tmp_path / address).unlink()
    with open_fragment(browser, tmp_path, "", "load.js") as page:
        load = "address => loadRecord(address).catch(() => 'failed')"
        assert page.evaluate(load, address) == "failed"
        store_record(tmp_path, record)
        assert page.evaluate(load, address) == record


def shared_axes():
    figure, panels = course.figure("x", "count", "A title that is too long " * 3, panels=3)
    panels[0].twinx()
    return figure


def four_studies():
    study = paper.paper_study()
    names = [name for name in study.scenario.unique() if name.startswith("strata")][:4]
    return course.plot_pvalue_curves({n: study[study.scenario == n] for n in names}, title="Four")


@pytest.mark.parametrize(
    "make", [shared_axes, four_studies, lambda: course.explore("oracle")._figure]
)
def test_a_narrow_figure_has_whole_panels_in_order_and_nothing_overlaps(make):
    figure = make()
    panels = [axes for axes in figure.axes if axes.yaxis.get_label_position() == "left"]
    assert make_narrow(figure)
    figure.png()
    assert figure.bbox.width < 550
    assert all(axes.get_ylabel() and axes.get_yticklabels() for axes in panels)
    boxes = [each.get_tightbbox() for each in [*figure.texts, *panels, *figure.legends]]
    assert all(upper.y0 >= lower.y1 - 1 for upper, lower in pairwise(boxes))
    assert all(figure.bbox.padded(1).count_contains(box.corners()) == 4 for box in boxes)


def test_a_figure_with_one_column_is_left_as_it_is():
    figure, _ = new_figure(rows=2)
    before = figure.png()
    assert not make_narrow(figure)
    assert figure.png() == before


def test_a_phone_is_given_a_lessons_figure_drawn_narrow(browser, tmp_path, monkeypatch):
    monkeypatch.setattr(_pages, "player_html", lambda *_, **__: "")
    stored = {"image/png": b64encode(new_figure(2)[0].png()).decode(), "text/plain": "<Figure>"}
    cells = [
        new_code_cell("figure, _ = course.figure('x', 'y', 'Two', panels=2)"),
        new_code_cell("figure", outputs=[new_output("execute_result", stored)]),
    ]
    (tmp_path / "notebooks").mkdir()
    (tmp_path / "README.md").write_text("# The project")
    nbformat.write(new_notebook(cells=cells), tmp_path / "notebooks" / "01_two.ipynb")
    build_site(tmp_path / "site", project=tmp_path)
    for width, is_upright in ((1200, False), (390, True)):
        with browser.new_page() as page:
            page.set_viewport_size({"width": width, "height": 800})
            page.goto((tmp_path / "site" / "01_two.html").as_uri())
            upright = "i => i.decode().then(() => i.naturalHeight > i.naturalWidth)"
            assert page.locator("main img").evaluate(upright) == is_upright
