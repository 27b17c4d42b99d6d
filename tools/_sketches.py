"""The small pictures in the glossary's table of terms. They are diagrams, and hold no data."""

import re
from base64 import b64encode
from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from nbformat import NotebookNode

from survperm.figures import COLOURS, GROUP_COLOURS, NEUTRAL, OBSERVED, Picture

BAR, VOTE, FAINT = COLOURS["pseudo"], COLOURS["signflip"], COLOURS["truth"]
LIGHT, DARK = GROUP_COLOURS
STALKS = np.array([[0.8, -0.5, 0.4, -0.7], [-0.6, 0.7, -0.8, 0.7], [0.5, -0.8, 0.8, -0.5]])
VOTES = np.array([1.5, 0.7, -0.9, 1.1, -0.5, 1.3])


def attach_sketches(cell: NotebookNode) -> None:
    """Draw each picture that a Markdown cell names as attachment:NAME.png."""
    if names := re.findall(r"attachment:(\w+)\.png", cell.source):
        cell.attachments = {f"{name}.png": {"image/png": _png(name)} for name in names}


def _png(name: str) -> str:
    figure = Picture(figsize=(1.5, 0.6), dpi=200, facecolor="white")
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 10), ylim=(-2, 2))
    axes.set_axis_off()
    SKETCHES[name](axes)
    return b64encode(figure.png()).decode()


def _dots(axes: Axes, x: object, y: object, group: int = 1, size: float = 4) -> None:
    colour, face = GROUP_COLOURS[group], DARK if group else "white"
    axes.plot(*np.broadcast_arrays(x, y), "o", ms=size, mec=colour, mfc=face, mew=0.9, zorder=3)


def _arrow(axes: Axes, start: tuple, end: tuple, style: str = "<->") -> None:
    look = {"arrowstyle": style, "color": OBSERVED, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 7}
    axes.annotate("", end, start, arrowprops=look)


def _word(axes: Axes, x: float, y: float, text: str, size: float = 8) -> None:
    axes.text(x, y, text, ha="center", va="center", size=size)


def _level(axes: Axes, y: float = 0) -> None:
    axes.hlines(y, 0.4, 9.6, NEUTRAL, linewidth=0.6)


def _cluster(axes: Axes, x: float, bar: float, stalks: np.ndarray, half: float = 1.2) -> None:
    places = x + half * np.linspace(-0.7, 0.7, len(stalks))
    axes.hlines(bar, x - half, x + half, BAR, linewidth=2.5)
    axes.vlines(places, bar, bar + stalks, NEUTRAL, linewidth=0.8)
    _dots(axes, places, bar + stalks, size=2.2)


def _shuffle(axes: Axes) -> None:
    x = np.linspace(1, 9, 6)
    moved = x[[3, 0, 4, 1, 5, 2]]
    axes.plot([x, moved], [1.3, -1.3], color=NEUTRAL, linewidth=0.6)
    for group, rows in enumerate([slice(3), slice(3, 6)]):
        _dots(axes, x[rows], 1.3, group, 5)
        _dots(axes, moved[rows], -1.3, group, 5)


def _pile(axes: Axes, observed: float | None = None) -> None:
    x = np.linspace(1, 9, 13)
    axes.bar(x, 3.3 * np.exp(-((x - 5) ** 2) / 6), 0.58, -1.7, color=BAR)
    _level(axes, -1.7)
    if observed:
        axes.bar([1.1, 8.9], 2.6, 1.4, -1.7, color=OBSERVED, alpha=0.15)
        axes.vlines(observed, -1.7, 0.9, OBSERVED)


def _gap(axes: Axes) -> None:
    for group, (mean, y) in enumerate([(3.2, -1.2), (6.8, 1.2)]):
        _dots(axes, mean + np.array([-2.2, -0.9, 0.9, 2.2]), y, group)
        axes.vlines(mean, min(y - 0.5, -0.3), max(y + 0.5, 0.3), "black")
    _arrow(axes, (3.2, 0), (6.8, 0))


def _block(axes: Axes) -> None:
    axes.bar(5, 2.4, 4, -0.7, color=DARK)
    _word(axes, 5, -1.35, "$w$")
    _word(axes, 2.4, 0.5, "$r$")


def _sum(axes: Axes) -> None:
    widths, heights = np.array([1.6, 1, 2, 1.2, 1.4, 1]), [1.4, -1.2, 0.8, 0.6, -1.5, -0.7]
    lefts = 0.5 + np.cumsum(widths + 0.15) - widths - 0.15
    looks = {"color": [DARK, "white", DARK, "white", "white", DARK], "align": "edge"}
    axes.bar(lefts, heights, widths, ec=[DARK, LIGHT, DARK, LIGHT, LIGHT, DARK], **looks)
    _level(axes)


def _bar(axes: Axes) -> None:
    for x, bar, stalks in zip((1.8, 5, 8.2), (0.7, -0.8, 0.2), STALKS, strict=True):
        _cluster(axes, x, bar, stalks)


def _stalk(axes: Axes) -> None:
    _cluster(axes, 5, 0, 1.9 * STALKS[0], half=3.5)
    _arrow(axes, (3.1, 0.15), (3.1, 1.6))


def _clustering(axes: Axes) -> None:
    for x, side, stalks in zip((0.9, 2.3, 3.7), (1, -1, 0.2), STALKS, strict=True):
        _cluster(axes, x, 0.5 + 0.15 * side, 1.3 * stalks[:2], half=0.55)
        _cluster(axes, x + 5.4, 0.5 + side, 0.4 * stalks[:2], half=0.55)
    _word(axes, 2.3, -1.5, "low", 7)
    _word(axes, 7.7, -1.5, "high", 7)


def _pseudo_value(axes: Axes) -> None:
    axes.hlines([-0.2, -0.2], [0.5, 7.5], [2.5, 9.5], BAR, linewidth=2.5)
    axes.vlines([4.9, 8.5], [-0.9, -0.2], [0.6, 1.3], NEUTRAL)
    _dots(axes, [4.9, 8.5], [0.6, 1.3])
    _word(axes, 3.6, -0.2, "+")
    _word(axes, 6.3, -0.2, "=")


def _miss(axes: Axes) -> None:
    axes.hlines([-0.9, 0.9], 1, 6, [FAINT, BAR], linewidth=2.5)
    _arrow(axes, (3.5, -0.8), (3.5, 0.8))
    _word(axes, 7.8, 0.9, "bar", 7)
    _word(axes, 7.8, -0.9, "true", 7)


def _drift(axes: Axes) -> None:
    _level(axes, -0.6)
    axes.vlines([3, 7], -0.6, 1.6, [FAINT, BAR], linewidth=2.5)
    _arrow(axes, (3.1, 0.5), (6.9, 0.5))
    _word(axes, 3, -1.35, "oracle", 7)
    _word(axes, 7, -1.35, "ours", 7)


def _votes(axes: Axes, signs: tuple[int, ...] = (1,) * 6) -> None:
    x = np.linspace(1.3, 8.7, 6)
    axes.bar(x, VOTES, 0.9, color="none", ec=NEUTRAL, linestyle=":", linewidth=0.6)
    axes.bar(x, VOTES * signs, 0.9, color=VOTE)
    _level(axes)


def _t(axes: Axes) -> None:
    axes.barh(0.9, 7.5, 0.9, 1.2, color=VOTE)
    axes.plot([1.2, 3.7, 6.2, 8.7], [-0.3] * 4, "|-", color=OBSERVED, linewidth=1, markersize=5)
    _word(axes, 5, -1.35, "3 standard errors", 7)


SKETCHES: dict[str, Callable[[Axes], None]] = {
    "shuffle": _shuffle,
    "pile": _pile,
    "gap": _gap,
    "false_alarm": partial(_pile, observed=8.8),
    "block": _block,
    "sum": _sum,
    "bar": _bar,
    "stalk": _stalk,
    "clustering": _clustering,
    "pseudo_value": _pseudo_value,
    "miss": _miss,
    "drift": _drift,
    "vote": _votes,
    "t": _t,
    "flip": partial(_votes, signs=(1, -1, -1, 1, 1, -1)),
}
