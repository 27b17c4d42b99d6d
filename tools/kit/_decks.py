"""Reading the decks: each part's Markdown, filled in with numbers and cut into slides."""

import re
import tomllib
from base64 import b64encode
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from html import escape
from string import ascii_uppercase
from typing import Any

import mistune
from bs4 import BeautifulSoup
from matplotlib.figure import Figure

from survperm.course.player import page_html, repeat, watch
from tools.kit import _facts, _figures, _repairs
from tools.kit._cards import activity
from tools.kit._sources import SOURCES, TEMPLATES

# The kinds of slide, and the minutes allowed for each. docs/kit.md gives the reasons.
MINUTES = {"slide": 1.5, "key": 1.5, "vote": 3, "player": 4, "cards": 10, "work": 12}
TITLE_MINUTES = 1
_PLAYER = "<!-- player -->"
_markdown = mistune.create_markdown(escape=False, plugins=["table"])


@dataclass(frozen=True)
class Slide:
    part: str
    kind: str
    html: str
    data: str  # what on the slide is real, and what is made up
    notes: str

    @property
    def minutes(self) -> float:
        return MINUTES[self.kind]


@dataclass(frozen=True)
class Deck:
    name: str
    title: str
    subtitle: str
    slides: tuple[Slide, ...]

    @property
    def minutes(self) -> float:
        return TITLE_MINUTES + sum(slide.minutes for slide in self.slides)


def decks() -> list[Deck]:
    plans = tomllib.loads((SOURCES / "slides" / "decks.toml").read_text(encoding="utf-8"))
    return [
        Deck(name, plan["title"], plan["subtitle"], sum(map(_slides, plan["parts"]), ()))
        for name, plan in plans.items()
    ]


@cache
def _slides(part: str) -> tuple[Slide, ...]:
    players: list[str] = []  # kept from the Markdown parser, which would break them up

    def player(make: Callable[..., Any], *data: Any, **options: Any) -> str:
        players.append(page_html(make(*data, **options)))
        return _PLAYER

    text = TEMPLATES.get_template(f"slides/parts/{part}.md").render(
        facts=_facts,
        figures=_figures,
        repairs=_repairs,
        cards=activity(),
        show=_image,
        watch=partial(player, watch),
        repeat=partial(player, repeat),
    )
    _, *pieces = re.split(r"^--- (\w+)(?: ([A-Z]))?\n", text, flags=re.M)
    slides = []
    for kind, answer, source in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
        if kind not in MINUTES:
            raise ValueError(f"{part}.md has a {kind!r}. A slide is one of {', '.join(MINUTES)}.")
        shown, _, notes = source.partition("\nNotes:")
        body, _, data = shown.partition("\nData:")
        html = re.sub(_PLAYER, lambda _: players.pop(0), str(_markdown(body)))
        if kind == "vote":
            html, notes = _with_answer(html, answer, part), f"The answer is {answer}.{notes}"
        slides.append(Slide(part, kind, html, data.strip(), notes.strip()))
    return tuple(slides)


def _with_answer(html: str, answer: str | None, part: str) -> str:
    """Make the right option one of reveal.js's fragments, which the next press brings out."""
    page = BeautifulSoup(html, "html.parser")
    options = dict(zip(ascii_uppercase, page.select("ol > li"), strict=False))
    if answer not in options:
        raise ValueError(f"A vote in {part}.md must name its right option, as in '--- vote B'.")
    options[answer]["class"] = "fragment custom"
    return str(page)


def _image(picture: Figure, description: str) -> str:
    # 12 points on this figure come to 30 of the slide's 720 pixels.
    drawing = b64encode(_figures.svg(picture, (6.6, 2.9), smallest_type=12).encode()).decode()
    return f'<img alt="{escape(description)}" src="data:image/svg+xml;base64,{drawing}">'
