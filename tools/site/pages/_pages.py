"""Which pages there are, and the frame around each."""

import re
import shutil
from copy import copy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import nbformat
from bs4 import BeautifulSoup
from pygments.formatters import HtmlFormatter

from survperm.course.copies import RENAMED
from survperm.course.player import page_assets, watch
from tools.site.pages._computed import Computed, compute, player_html
from tools.site.pages._html import parse, parts, render
from tools.site.pages._lesson import lesson_body
from tools.site.pages._links import name_headings, relink
from tools.site.pages._markdown import markdown_to_html
from tools.site.pages._tables import prepare_tables

_ASSETS = Path(__file__).with_name("assets")
_GLOSSARY = "notebooks/glossary.ipynb"


@dataclass(frozen=True)
class Page:
    source: str  # its file in the project
    address: str  # and in the site
    body: BeautifulSoup
    players: dict[int, str] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return self.body.h1.get_text() if self.body.h1 else Path(self.source).stem

    @property
    def short_title(self) -> str:
        return self.title.split(":")[0]

    @property
    def question(self) -> str:
        """What a lesson opens with, in bold."""
        opening = self.body.select_one("p.question")
        return opening.get_text() if opening else ""

    @property
    def sections(self) -> dict[str, str]:
        return {str(heading["id"]): heading.get_text() for heading in self.body.select("h2")}


def write_pages(project: Path, site: Path, *, is_live: bool, has_kit: bool, is_draft: bool) -> None:
    saved = {path: nbformat.read(path, 4) for path in sorted(project.glob("notebooks/*.ipynb"))}
    computed = compute(saved, site, is_draft=is_draft)
    notebooks = [_notebook_page(path, saved[path], computed[path], site, is_live) for path in saved]
    lessons = [page for page in notebooks if page.source != _GLOSSARY]
    manual = _manual_pages(project)
    addresses = {page.source: page.address for page in [*notebooks, *manual]}
    for page in [*notebooks, *manual]:
        name_headings(page.body, page.source)
        relink(page.body, page.source, addresses, project, site)
        prepare_tables(page.body)

    shared = {"assets": _write_assets(site / "assets"), "is_live": is_live, "has_kit": has_kit}
    front_player = player_html(watch(methods=["iid", "pseudo"]), site, is_draft=is_draft)
    files = {"index.html": render("front.html", lessons=lessons, player=front_player, **shared)}
    for page in [*notebooks, *manual]:
        series = manual if page.source.endswith(".md") else lessons
        files[page.address] = render(
            "page.html", page=page, body=_filled(page), series=series, **shared
        )
    files |= _sheet_of_terms(notebooks, shared) | _redirects(lessons)
    for address, text in files.items():
        (site / address).parent.mkdir(exist_ok=True)
        (site / address).write_text(text, encoding="utf-8")


def _notebook_page(
    path: Path, notebook: nbformat.NotebookNode, computed: Computed, site: Path, is_live: bool
) -> Page:
    live_link = f"live/notebooks/index.html?path={path.name}" if is_live else None
    body = lesson_body(notebook, path.stem, site, live_link, computed)
    if opening := body.h1:
        after = opening.find_next_sibling()
        if after and after.strong and after.strong.get_text() == after.get_text():
            after["class"] = "question"
            opening = after
        if live_link and any(cell.cell_type == "code" for cell in notebook.cells):
            opening.insert_after(parse(parts.run_button(live_link)))
    return Page(f"notebooks/{path.name}", f"{path.stem}.html", body, computed.players)


def _sheet_of_terms(notebooks: list[Page], shared: dict[str, Any]) -> dict[str, str]:
    """The cell tagged "terms", as a page of its own."""
    for page in notebooks:
        if (terms := copy(page.body.select_one(".terms"))) and terms.h2:
            terms.h2.name = "h1"
            return {"terms.html": render("terms.html", body=terms, **shared)}
    return {}


def _redirects(lessons: list[Page]) -> dict[str, str]:
    """A page at each address that a lesson had in an earlier edition."""
    pages = {page.address: page for page in lessons}
    return {
        f"{old}.html": render("moved.html", page=pages[f"{new}.html"])
        for old, new in RENAMED.items()
        if f"{new}.html" in pages
    }


def _manual_pages(project: Path) -> list[Page]:
    """The README, and then the documents in the order in which it lists them."""
    readme = (project / "README.md").read_text(encoding="utf-8")
    names = {f"docs/{path.name}": path.stem for path in project.glob("docs/*.md")}
    names |= {"data/README.md": "data"} if (project / "data" / "README.md").is_file() else {}
    order = sorted(
        names, key=lambda name: (f"({name})" not in readme, readme.rfind(f"({name})"), name)
    )
    return [
        Page(
            source,
            f"manual/{names.get(source, 'index')}.html",
            parse(markdown_to_html((project / source).read_text(encoding="utf-8"))),
        )
        for source in ["README.md", *order]
    ]


def _filled(page: Page) -> str:
    """The body with its players, which go in last so that nothing else here alters them."""
    for number in page.players:
        for outputs in page.body.select(f"[data-cell='{number}']"):
            for still in outputs.select("figure"):
                still.wrap(page.body.new_tag("noscript"))
            outputs.append(f"@@player {number}@@")
    return re.sub(r"@@player (\d+)@@", lambda match: page.players[int(match[1])], str(page.body))


def _write_assets(folder: Path) -> list[str]:
    shutil.copytree(_ASSETS, folder)
    light, dark = (
        "\n".join(HtmlFormatter(style=style).get_token_style_defs(".highlight"))
        for style in ("xcode", "github-dark")
    )
    colours = f"@media not (prefers-color-scheme: dark) {{\n{light}\n}}\n"
    colours += f"@media (prefers-color-scheme: dark) {{\n{dark}\n}}\n"
    for name, text in {"code.css": colours, **page_assets()}.items():
        (folder / name).write_text(text, encoding="utf-8")
    return sorted(path.name for path in folder.iterdir())
