"""An animation on a static page, where every number is worked out beforehand."""

import gzip
from base64 import b64encode
from collections.abc import Callable
from html import escape
from itertools import product

from survperm.course.player._animation import Animation, as_json
from survperm.course.player._assets import script, stylesheet
from survperm.course.player._controls import fewer_stops

_MOST_INSIDE, _MOST_STORED = 80, 400  # scenes


def page_html(widget: Animation, store: Callable[[object], str] | None = None) -> str:
    """A fragment that the files of `page_assets` bring to life.

    Without `store` it holds every scene. With it the sliders have more stops, and it holds only the
    first scene: `store` keeps a record, and gives the address for the page's `loadRecord`.
    """
    names = [*widget._stops]
    start = {name: widget._settings[name] for name in names}
    stops = fewer_stops(names, start, _MOST_STORED if store else _MOST_INSIDE)
    # A bundle holds the first control's scenes, at one position of the other controls.
    bundles: dict[str, object] = {}
    for others in product(*(enumerate(stops[name]) for name in names[1:])) if names else ():
        at = dict(zip(names[1:], (value for _, value in others), strict=True))
        scenes = [widget.scene_at({names[0]: stop} | at, stops) for stop in stops[names[0]]]
        key = ",".join(str(index) for index, _ in others)
        bundles[key] = store(_packed(scenes)) if store else scenes
    first = widget.scene_at(start, stops)
    record = {"setup": widget.setup_with(stops), "scene": first, "bundles": bundles}
    return (
        f'<div class="survperm-player tex2jax_ignore mathjax_ignore" '
        f'data-records="{_packed(record)}">'
        f"<p>{escape(widget.summary())} Setting it in motion needs JavaScript.</p></div>"
    )


def page_assets() -> dict[str, str]:
    """File names and their text: a script that starts every player on a page, and its styles."""
    return {
        "player.js": f'(() => {{\n"use strict";\n{script("page")}}})();\n',
        "player.css": stylesheet(),
    }


def _packed(record: object) -> str:
    return b64encode(gzip.compress(as_json(record).encode(), 4, mtime=0)).decode()
