"""Visit a built site as a learner would, for its tests and its benchmark."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from shutil import copyfileobj
from typing import Any
from urllib.parse import urljoin

from playwright.sync_api import BrowserContext, Locator, Page, Route, sync_playwright

from tools._browser import CHROMIUM

SUB_PATH = "/someone/course/"  # as on GitHub Pages, the site is not at the root
PATIENCE = 600_000  # milliseconds; a busy machine is no fault of a lesson
NOTEBOOK = "jupyterapp.shell.currentWidget"
# A blinking cursor or a spinner would be drawn by the processor that Python needs.
_STILL = """const sheet = new CSSStyleSheet();
    sheet.replaceSync('*, ::before, ::after { animation: none !important }');
    document.adoptedStyleSheets.push(sheet);"""


@dataclass
class Host:
    """A static host on loopback. It compresses nothing."""

    folder: Path
    url: str = ""
    sent: list[tuple[str, int]] = field(default_factory=list)  # each file's path and size
    outside: list[str] = field(default_factory=list)  # what the site asked for elsewhere

    def times_fetched(self, library: str) -> int:
        return sum(f"/{library}-" in path for path, _ in self.sent)


@contextmanager
def serving(folder: Path) -> Iterator[Host]:
    host = Host(folder)

    class Handler(SimpleHTTPRequestHandler):
        def translate_path(self, path: str) -> str:
            self.directory = str(host.folder)
            if not path.startswith(SUB_PATH):
                return ""
            return super().translate_path(path.removeprefix(SUB_PATH))

        def end_headers(self) -> None:
            self.send_header("Cache-Control", "max-age=600")  # as GitHub Pages does
            super().end_headers()

        def copyfile(self, source: Any, outputfile: Any) -> None:
            with suppress(ConnectionError):  # the page was closed
                copyfileobj(source, outputfile)
            host.sent.append((self.path.removeprefix(SUB_PATH), source.tell()))

        def log_message(self, *_: Any) -> None:
            pass

    class Server(ThreadingHTTPServer):
        request_queue_size = 128

    with Server(("127.0.0.1", 0), Handler) as server:
        host.url = f"http://127.0.0.1:{server.server_port}{SUB_PATH}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield host
        finally:
            server.shutdown()


@contextmanager
def visitor(
    host: Host, profile: Path, *, watched: bool = True, on_phone: bool = False
) -> Iterator[BrowserContext]:
    """A browser that can find no host but loopback, and keeps its cache and storage in `profile`.

    If watched, a request for anything outside the site is also noted and aborted. That turns the
    browser's cache off.
    """

    def refuse(route: Route) -> None:
        # The browser may ask the same host for this by itself, while a page swaps its icon.
        if route.request.url != urljoin(host.url, "/favicon.ico"):
            host.outside.append(route.request.url)
        route.abort()

    offline = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    # Without a graphics card Chromium imitates one, which takes the processor from Python.
    flags = [*offline, "--disable-gpu", "--disable-software-rasterizer"]
    size = {"width": 390, "height": 800} if on_phone else {"width": 1280, "height": 900}
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch_persistent_context(
            profile, executable_path=CHROMIUM, args=flags, viewport=size, has_touch=on_phone
        )
        browser.set_default_timeout(PATIENCE)
        browser.add_init_script(_STILL)
        if watched:
            browser.route(lambda url: not url.startswith(host.url), refuse)
        try:
            yield browser
        finally:
            browser.close()


def live_url(host: Host, notebook: str) -> str:
    return f"{host.url}live/notebooks/index.html?path={notebook}"


def wait_for_python(page: Page) -> None:
    note = page.locator("#survperm-progress:is([data-stage=ready], [data-stage=failed])")
    note.wait_for(state="attached")
    if note.get_attribute("data-stage") == "failed":
        raise RuntimeError(note.inner_text())


def wait_for_bytecode(page: Page) -> None:
    """Until the browser has kept what makes the next start quicker."""
    page.locator("#survperm-progress[data-kept]").wait_for(state="attached")


def scroll_to(page: Page, number: int) -> Locator:
    """Bring a cell into view, and give it."""
    page.evaluate(f"{NOTEBOOK}.content.scrollToItem({number}, 'start')")
    return page.locator(f"[data-windowed-list-index='{number}']")


def run_all(page: Page) -> list[dict[str, Any]]:
    """Run every cell, and give the notebook's cells as they then are. A cell's error is raised."""
    # Awaiting the command in `evaluate` would have no time limit.
    page.evaluate(
        """window.ranAllCells = false;
        void jupyterapp.commands.execute('notebook:run-all-cells')
            .finally(() => { window.ranAllCells = true; })"""
    )
    page.wait_for_function("() => window.ranAllCells", polling=200)
    cells = page.evaluate(f"{NOTEBOOK}.model.toJSON().cells")
    for number, cell in enumerate(cells):
        for output in cell.get("outputs", ()):
            if output["output_type"] == "error":
                raise RuntimeError("\n".join([f"Cell {number} failed.", *output["traceback"]]))
    return cells


def run_cells(page: Page, cells: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Put these cells, without their outputs, in place of the notebook's own, and run them."""
    page.evaluate(
        f"""cells => {{
            const notebook = {NOTEBOOK}.model.sharedModel;
            notebook.insertCells(0, cells);
            notebook.deleteCellRange(cells.length, notebook.cells.length);
        }}""",
        [{"cell_type": cell["cell_type"], "source": "".join(cell["source"])} for cell in cells],
    )
    return run_all(page)


def run_instead(page: Page, source: str) -> Locator:
    """Make this the notebook's only cell, run it, and give the area of its output."""
    run_cells(page, [{"cell_type": "code", "source": source}])
    return page.locator(".jp-OutputArea").first
