"""Real JupyterLab in headless Chromium, for the browser tests and the screenshots."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import BrowserContext, Locator, Page, sync_playwright

CHROMIUM = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
NO_CHROMIUM = "no chromium, chromium-browser or google-chrome on PATH"
# The Python whose survperm is served. CI names the one in which it has installed the wheel.
LAB_PYTHON = os.environ.get("SURVPERM_TEST_PYTHON", sys.executable)
_LAPTOP_WIDTH = 1366
_PATIENCE = 120  # seconds; generous, because a busy machine is no fault of a lesson


@dataclass(frozen=True)
class Lab:
    """A running server."""

    url: str
    token: str


@contextmanager
def running_lab(folder: Path) -> Iterator[Lab]:
    """Run `survperm lab` on the folder, apart from the user's own Jupyter files."""
    with TemporaryDirectory() as scratch:
        home, log = Path(scratch), Path(scratch, "log")
        folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
        options = ["--no-browser", f"--port={_free_port()}", "--expose-app-in-browser"]
        with log.open("w") as output:
            server = subprocess.Popen(
                [LAB_PYTHON, "-m", "survperm", "lab", str(folder), "--", *options],
                env=os.environ | dict.fromkeys(folders, scratch),
                cwd=scratch,  # or `-m` would find the checkout first
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
            )
        try:
            deadline = time.monotonic() + _PATIENCE
            while (lab := _listening(home)) is None:
                if server.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")
                time.sleep(0.1)
            yield lab
        finally:
            server.terminate()
            server.wait()


@contextmanager
def chromium(height: int = 768) -> Iterator[BrowserContext]:
    """A browser at laptop width that can reach nothing but loopback."""
    offline = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=offline)
        context = browser.new_context(viewport={"width": _LAPTOP_WIDTH, "height": height})
        context.set_default_timeout(_PATIENCE * 1000)
        yield context
        browser.close()


@contextmanager
def executed_notebook(browser: BrowserContext, lab: Lab, file_name: str) -> Iterator[Page]:
    """Open a notebook in a clean workspace and run all its cells; afterwards stop its kernel."""
    with browser.new_page() as page:
        page.goto(f"{lab.url}lab/tree/{file_name}?reset&token={lab.token}")
        wait_for_kernel(page)
        # Awaiting the command in `evaluate` would have no time limit.
        page.evaluate(
            """void jupyterapp.commands.execute('notebook:run-all-cells')
                .finally(() => { window.ranAllCells = true; })"""
        )
        page.wait_for_function("() => window.ranAllCells")
        try:
            yield page
        finally:
            page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")


def wait_for_kernel(page: Page) -> None:
    page.wait_for_function(
        """() => {
            const kernel = window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel;
            return kernel?.connectionStatus === 'connected' && kernel.status === 'idle';
        }"""
    )


def cell_errors(page: Page) -> list[str]:
    """The errors that the open notebook's cells show."""
    return [
        f"{output['ename']}: {output['evalue']}"
        for cell in _cells(page)
        for output in cell.get("outputs", ())
        if output["output_type"] == "error"
    ]


def explorers(page: Page) -> Iterator[Locator]:
    """Each explorer of an executed notebook, once it is in view and live."""
    for index, cell in enumerate(_cells(page)):
        if is_explorer(cell):
            page.evaluate(f"jupyterapp.shell.currentWidget.content.scrollToItem({index}, 'start')")
            explorer = page.locator(f"[data-windowed-list-index='{index}'] .survperm-explorer")
            explorer.wait_for()
            yield explorer


def is_explorer(cell: dict) -> bool:
    return cell["cell_type"] == "code" and "course.explore(" in cell["source"]


def _cells(page: Page) -> list[dict]:
    return page.evaluate("jupyterapp.shell.currentWidget.model.toJSON().cells")


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _listening(runtime_folder: Path) -> Lab | None:
    for file in runtime_folder.glob("jpserver-*.json"):
        with suppress(OSError, ValueError):  # the file is half written, or the port not yet open
            info = json.loads(file.read_text())
            socket.create_connection(("127.0.0.1", info["port"])).close()
            return Lab(info["url"], info["token"])
    return None
