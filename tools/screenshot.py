"""Photograph explorers, or whole executed notebooks, in real JupyterLab at laptop width.

python -m tools.screenshot [NAME ...] --out DIR [--dark] [--whole]
"""

import argparse
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Page

from tools import _browser
from tools._notebooks import add_names_argument, notebook_paths

_WINDOW_HEIGHT = 1500
_OVERLAP = 80  # pixels that one slice repeats from the one before


def explorer_pictures(page: Page) -> Iterator[bytes]:
    for explorer in _browser.explorers(page):
        yield explorer.screenshot()


def page_pictures(page: Page) -> Iterator[bytes]:
    """The window, scrolled from the top of the notebook to its end, with everything unfolded."""
    page.evaluate("document.querySelectorAll('.jp-Cell details').forEach(d => d.open = true)")
    pane = page.locator(".jp-NotebookPanel .jp-WindowedPanel-outer")
    last_cell = page.locator(".jp-Notebook .jp-Cell").last
    page.wait_for_timeout(1000)  # Run All is still scrolling to the last cell
    pane.evaluate("pane => pane.scrollTo(0, 0)")
    while True:
        page.wait_for_timeout(500)  # cells are drawn as they come into view
        yield page.screenshot()
        if last_cell.evaluate("cell => cell.getBoundingClientRect().bottom < innerHeight"):
            return
        pane.evaluate(f"pane => pane.scrollBy(0, pane.clientHeight - {_OVERLAP})")


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.screenshot")
    add_names_argument(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    parser.add_argument("--dark", action="store_true", help="use JupyterLab's dark theme")
    parser.add_argument("--whole", action="store_true", help="the whole notebook, in slices")
    args = parser.parse_args(argv)
    if _browser.CHROMIUM is None:
        parser.error(_browser.NO_CHROMIUM)
    paths = notebook_paths(args.names)
    args.out.mkdir(parents=True, exist_ok=True)
    pictures = page_pictures if args.whole else explorer_pictures
    suffix = "-page" * args.whole + "-dark" * args.dark
    status = 0
    with (
        TemporaryDirectory() as folder,
        _browser.running_lab(Path(folder)) as lab,
        _browser.chromium(_WINDOW_HEIGHT) as browser,
    ):
        for path in paths:
            shutil.copy(path, folder)
            with _browser.executed_notebook(browser, lab, path.name) as page:
                for error in _browser.cell_errors(page):
                    print(f"{path.name}: {error}", file=sys.stderr)
                    status = 1
                if args.dark:
                    _use_dark_theme(page)
                for number, picture in enumerate(pictures(page), start=1):
                    target = args.out / f"{path.stem}{suffix}-{number}.png"
                    target.write_bytes(picture)
                    print(target, flush=True)
    return status


def _use_dark_theme(page: Page) -> None:
    page.evaluate(
        "jupyterapp.commands.execute('apputils:change-theme', {theme: 'JupyterLab Dark'})"
    )
    page.wait_for_selector("body[data-jp-theme-light='false']", state="attached")
    page.wait_for_selector("#jupyterlab-splash", state="detached")


if __name__ == "__main__":
    sys.exit(main())
