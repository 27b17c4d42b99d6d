"""Real JupyterLab, started by `survperm lab`, the pages, and a browser to drive them."""

import os
from contextlib import ExitStack

import pytest
from filelock import FileLock

from tools import _browser
from tools._player import write_page
from tools.site import build_site

PHONE = {"width": 390, "height": 844}


@pytest.fixture(scope="session")
def lab_folder(tmp_path_factory):
    """The scratch copy of the course that JupyterLab serves."""
    return tmp_path_factory.mktemp("course")


@pytest.fixture(scope="session")
def lab(lab_folder):
    with _browser.running_lab(lab_folder) as server:
        yield server


# Not for the whole session: Playwright keeps an event loop running, which would upset other tests.
@pytest.fixture(scope="module")
def browser():
    if _browser.CHROMIUM is None:
        pytest.skip(_browser.NO_CHROMIUM)
    with _browser.chromium() as context:
        yield context


@pytest.fixture
def open_notebook(browser, request):
    """A function that opens a notebook of `lab_folder`, runs all its cells and gives the page."""
    lab = request.getfixturevalue("lab")  # only now, so that a skipped test starts no server
    with ExitStack() as pages:
        yield lambda name: pages.enter_context(
            _browser.executed_notebook(browser, lab, name.removesuffix(".ipynb") + ".ipynb")
        )


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """It is slow to build, so xdist's workers share one, in the folder that holds their own."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "draft-site"
    with FileLock(folder.with_suffix(".lock")):
        if not folder.exists():
            build_site(folder, is_draft=True)
    return folder


@pytest.fixture
def page(browser, site):
    """A phone's page. It fails the test if a script does, or if it asks for anything elsewhere."""
    faults = []

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    with browser.new_page() as page:
        page.set_viewport_size(PHONE)
        page.emulate_media(reduced_motion="reduce")
        page.route(lambda url: not url.startswith(site.as_uri()), refuse)
        page.on("pageerror", lambda error: faults.append(error.message))
        yield page
    assert faults == []


@pytest.fixture
def show(browser, tmp_path):
    """A function that puts players on a page, by default without motion, and gives the first."""
    context = browser.browser.new_context(has_touch=True)
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))

    def show(*players, motion="reduce", width=1000, height=900, scheme="light", is_lazy=False):
        page.emulate_media(reduced_motion=motion, color_scheme=scheme)
        page.set_viewport_size({"width": width, "height": height})
        page.goto(write_page(tmp_path, *players, is_lazy=is_lazy))
        for player in page.locator(".survperm-player").all():
            player.locator(".sp-dot").last.wait_for(timeout=60_000)
        return page.locator(".survperm-player").first

    yield show
    context.close()
    assert errors == []
