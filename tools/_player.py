"""Players on a page or in a notebook of their own, for the recording, tests and benchmark."""

from functools import partial
from pathlib import Path

import nbformat
from playwright.sync_api import Locator, expect

from survperm.course.player import Animation, page_assets, page_html
from tools.site.pages._records import store_record

_LOADER = Path(__file__).parent / "site" / "pages" / "assets" / "load.js"
_HEAD = """<!doctype html><html lang="en"><meta charset="utf-8"><title>Player</title>
<meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
<link rel="stylesheet" href="player.css"><script src="load.js"></script>
<script src="player.js"></script><body style="margin:0">"""


def write_page(folder: Path, *players: Animation, is_lazy: bool = False) -> str:
    """Write a page of players, and give its address. A lazy one loads scenes as the site's do."""
    store = partial(store_record, folder) if is_lazy else None
    page = _HEAD + "".join(page_html(player, store) for player in players)
    files = page_assets() | {"index.html": page, "load.js": _LOADER.read_text(encoding="utf-8")}
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return (folder / "index.html").as_uri()


def write_notebook(path: Path, *sources: str) -> None:
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), path)


def press(player: Locator, button: str) -> None:
    """Press a button, and wait for the picture to come to rest."""
    player.get_by_role("button", name=button, exact=True).click()
    expect(player).to_have_attribute("data-state", "still", timeout=120_000)
