"""The self-contained site that .ci/site has built, served on loopback under a sub-path."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from survperm.course.copies import shipped_lessons
from tools.site import _visit

expect.set_options(timeout=_visit.PATIENCE)


@pytest.fixture(scope="session")
def site():
    if not (folder := os.environ.get("SURVPERM_SITE")):
        pytest.skip("these tests need the site that .ci/site builds, named in SURVPERM_SITE")
    return Path(folder)


@pytest.fixture
def host(site):
    with _visit.serving(site) as host:
        yield host
    assert host.outside == [], "The site asked for something outside itself."


@pytest.fixture
def browser(host, tmp_path, request):
    """A first-time visitor, whose every request is watched."""
    with _visit.visitor(host, tmp_path / "profile", **getattr(request, "param", {})) as browser:
        yield browser


@pytest.fixture
def reader(browser):
    """A page whose Python never arrives, for the tests that need none. It is slow to start."""
    browser.route(
        "**/kernel/start.js",
        lambda route: route.fulfill(
            body="export const loadPyodide = () => new Promise(() => {});",
            content_type="text/javascript",
        ),
    )
    return browser.new_page()


@pytest.fixture(scope="module")
def _live(site, tmp_path_factory):
    with (
        _visit.serving(site) as host,
        _visit.visitor(host, tmp_path_factory.mktemp("profile")) as browser,
    ):
        page = browser.new_page()
        page.goto(_visit.live_url(host, min(shipped_lessons())))
        _visit.wait_for_python(page)
        page.evaluate("jupyterapp.commands.execute('docmanager:toggle-autosave')")  # for speed
        yield host, page


@pytest.fixture
def live(_live):
    """A host, and a live notebook that a file's tests share, since Python is slow to start."""
    host, _ = _live
    yield _live
    assert host.outside == [], "The site asked for something outside itself."
