"""The player on a static page, where every number is worked out beforehand."""

import gzip
from base64 import b64encode
from html import escape
from itertools import product

from survperm.course.player._assets import script, stylesheet
from survperm.course.player._widget import Player, as_json

_STOPS = {"clustering": (0, 0.25, 0.5, 0.9), "delta": (0, 0.25, 0.5, 1)}


def page_html(widget: Player) -> str:
    """A fragment that holds the player's numbers. The files of `page_assets` bring it to life."""
    controls = widget.controls(_STOPS)
    names = [control["name"] for control in controls]
    scenes = [
        widget.scene_at(dict(zip(names, values, strict=True)))
        for values in product(*(control["stops"] for control in controls))
    ]
    records = as_json({"setup": widget.setup_with(controls), "scenes": scenes})
    packed = b64encode(gzip.compress(records.encode(), mtime=0)).decode()
    return (
        f'<div class="survperm-player tex2jax_ignore mathjax_ignore" data-records="{packed}">'
        f"<p>{escape(widget.summary())} Watching the shuffles needs JavaScript.</p></div>"
    )


def page_assets() -> dict[str, str]:
    """File names and their text: a script that starts every player on a page, and its styles."""
    return {
        "player.js": f'(() => {{\n"use strict";\n{script("page")}}})();\n',
        "player.css": stylesheet(),
    }
