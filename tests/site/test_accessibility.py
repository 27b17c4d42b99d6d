"""axe-core on every page in the light theme on a phone, and on each kind of page in the dark."""

import pytest

from survperm.course.copies import RENAMED
from tools.site._build import PROJECT

AXE = PROJECT / "node_modules" / "axe-core" / "axe.min.js"
EACH_KIND = ("index", "00_", "09_", "14_", "15_", "glossary", "terms", "methods")
# Everything that a reader can bring into view: folded text, replies, and a pile of shuffles.
USE_THE_PAGE = """() => {
    for (const fold of document.querySelectorAll('details')) {
        fold.removeAttribute('name');
        fold.open = true;
    }
    for (const form of document.querySelectorAll('form.exercise')) {
        form.elements.answer.value = form.querySelector('[type=radio]') ? 'b' : '1';
        form.requestSubmit();
    }
    for (const button of document.querySelectorAll('button')) {
        if (button.textContent === 'Shuffle 10') button.click();
    }
}"""
SERIOUS = """async () => (await axe.run({resultTypes: ['violations']})).violations
    .filter((rule) => ['serious', 'critical'].includes(rule.impact))
    .map(({id, nodes: [first]}) => `${id}: ${first.html.slice(0, 200)} ${first.failureSummary}`)"""


@pytest.mark.parametrize(("theme", "width"), [("light", 390), ("dark", 1280)])
def test_axe_finds_nothing_serious(site, host, browser, theme, width):
    page = browser.new_page()
    page.set_viewport_size({"width": width, "height": 900})
    page.emulate_media(color_scheme=theme, reduced_motion="reduce")
    paths = [*site.glob("*.html"), *site.glob("manual/*.html")]
    paths = [path for path in paths if path.stem not in RENAMED]  # those only lead onward
    if theme == "dark":
        paths = [path for path in paths if path.stem.startswith(EACH_KIND)]
    found = []
    for name in sorted(path.relative_to(site).as_posix() for path in paths):
        page.goto(host.url + name)
        page.evaluate(USE_THE_PAGE)
        page.add_script_tag(path=AXE)
        found += [f"{name}: {fault}" for fault in page.evaluate(SERIOUS)]
    assert paths
    assert not found, "\n".join(found)
