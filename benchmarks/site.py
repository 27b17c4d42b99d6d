"""What a visit to the website costs: bytes and seconds to the first result of lesson 00.

It needs the `site` extra, Chromium, and a Pyodide folder: SURVPERM_PYODIDE, or the one that
.ci/site leaves in build/pyodide. The site is served on loopback, so the times hold no download.
"""

import gzip
import os
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit

from playwright.sync_api import Page

from tools._browser import CHROMIUM
from tools.site import build_site
from tools.site._visit import (
    NOTEBOOK,
    Host,
    live_url,
    serving,
    visitor,
    wait_for_bytecode,
    wait_for_python,
)

LESSON = "00_start_here"
NOTE = "#survperm-progress"


def read_page(page: Page, host: Host) -> list[float | None]:
    page.goto(f"{host.url}{LESSON}.html")
    page.get_by_role("button", name="Shuffle once").first.wait_for()
    return [None, None, None, time.perf_counter()]


def run_lesson(page: Page, host: Host) -> list[float | None]:
    """Run all as soon as Python is ready. Give the time at which each stage ended."""
    page.goto(live_url(host, f"{LESSON}.ipynb"))
    times: list[float | None] = []
    for stages in (["opening"], ["opening", "fetching"]):
        is_past = f"() => !{stages}.includes(document.querySelector('{NOTE}').dataset.stage)"
        page.wait_for_function(is_past, polling=50)
        times.append(time.perf_counter())
    wait_for_python(page)
    times.append(time.perf_counter())
    page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    has_output = f"() => [...{NOTEBOOK}.model.cells].some((cell) => cell.outputs?.length)"
    page.wait_for_function(has_output, polling=100)
    times.append(time.perf_counter())
    wait_for_bytecode(page)  # as a learner who reads the lesson does
    return times


def row(
    name: str, visit: Callable[[Page, Host], list[float | None]], host: Host, profile: Path
) -> str:
    host.sent.clear()
    with visitor(host, profile, watched=False) as browser:
        page = browser.new_page()
        start = time.perf_counter()
        times = [f"{end - start:.1f} s" if end else "" for end in visit(page, host)]
    files = [(host.folder / urlsplit(path).path).read_bytes() for path, _ in host.sent]
    plain, packed = sum(map(len, files)), sum(min(len(f), len(gzip.compress(f, 6))) for f in files)
    return f"| {name} | {plain / 1e6:.1f} MB | {packed / 1e6:.1f} MB | {' | '.join(times)} |"


def main() -> None:
    pyodide = Path(os.environ.get("SURVPERM_PYODIDE", "build/pyodide"))
    if not (CHROMIUM and find_spec("jupyterlite_core") and pyodide.is_dir()):
        print("Skipped: it needs Chromium, JupyterLite and a Pyodide folder. Run .ci/site first.")
        return
    with TemporaryDirectory() as scratch:
        site = Path(scratch, "site")
        build_site(site, live=True, pyodide=pyodide)
        print(
            "| Lesson 00 | Fetched | If the host compresses | JupyterLite is up "
            "| Pyodide and its libraries are loaded | They are imported | First result |"
        )
        print("|---|---|---|---|---|---|---|")
        with serving(site) as host:
            print(row("The page", read_page, host, Path(scratch, "reader")))
            for name in ("Live, first visit", "Live, next visit"):
                print(row(name, run_lesson, host, Path(scratch, "learner")), flush=True)
