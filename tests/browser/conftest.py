"""Real JupyterLab, started by `survperm lab`, the pages, and a browser to drive them."""

from contextlib import ExitStack

import pytest

from tools import _browser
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
    folder = tmp_path_factory.mktemp("site")
    build_site(folder)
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
