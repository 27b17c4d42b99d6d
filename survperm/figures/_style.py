"""The one style that all pictures share."""

from collections.abc import Iterable
from io import BytesIO
from itertools import cycle
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from PIL import Image

GROUP_COLOURS = ("#56b4e9", "#882255")  # light for group 0 and dark for group 1, as in the paper
OBSERVED = "#d55e00"
NEUTRAL = "#666666"

# Colour, line style and marker. No method is grey or black, which could pass for the truth.
# The first four are Okabe and Ito's, safe for colour-blind readers.
_LOOKS = {
    "iid": ("#cc79a7", ":", "x"),
    "pseudo": ("#e69f00", "-", "o"),
    "signflip": ("#0072b2", "--", "s"),
    "adaptive": ("#009e73", "-.", "D"),
    "studentized": ("#6f3fb5", "-", "^"),
    "peak": ("#8c510a", "--", "v"),
    "design_t": ("#332288", "--", "P"),
    "cluster_t": ("#999933", "-.", "X"),
}
_SPARE_LOOKS = (("#44aa99", "-", "*"), ("#aa4499", "--", "<"), ("#117733", ":", ">"))

LINES: dict[str, dict[str, Any]] = {"truth": {"color": "#bbbbbb", "linewidth": 5}} | {
    name: {"color": colour, "linestyle": dashes, "linewidth": 2}
    for name, (colour, dashes, _) in _LOOKS.items()
}
COLOURS: dict[str, str] = {name: line["color"] for name, line in LINES.items()}
COLOURS["observed"] = OBSERVED

# Few inches and many dots to each: the type is then large beside the figure, on any screen.
_DPI = 125
_LETTERS_PER_INCH = 130  # at a size of one point
_LEGEND: dict[str, Any] = {
    "fontsize": 9,
    "frameon": False,
    "borderaxespad": 0,
    "columnspacing": 0.7,
    "handlelength": 1.3,
    "handletextpad": 0.4,
}


def looks(methods: Iterable[str]) -> dict[str, tuple[str, str, str]]:
    """Each method's colour, line style and marker. A user's own methods get spare ones."""
    spare = cycle(_SPARE_LOOKS)
    return {name: _LOOKS.get(name) or next(spare) for name in dict.fromkeys(methods)}


def colour_of(method: str) -> str:
    return LINES[method]["color"] if method in LINES else looks([method])[method][0]


class Picture(Figure):
    """A figure that Jupyter shows without pyplot, which would keep it alive."""

    def png(self) -> bytes:
        canvas = FigureCanvasAgg(self)
        canvas.draw()
        pixels = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        buffer = BytesIO()
        pixels.save(buffer, "png", compress_level=3)
        return buffer.getvalue()

    def _repr_png_(self) -> bytes:
        return self.png()

    def __repr__(self) -> str:
        """The titles, which stand for the picture where it cannot be seen."""
        titles = [self.get_suptitle(), *(axes.get_title() for axes in self.axes)]
        text = "; ".join(" ".join(title.split()) for title in titles if title)
        return f"<Figure: {text}>" if text else "<Figure>"


def new_figure(
    columns: int = 1, rows: int = 1, height: float = 3.1, fixed_margins: bool = False
) -> tuple[Picture, list[Axes]]:
    """An opaque white figure, so that it also reads in a dark theme."""
    size = (5.76 if columns == 1 else 7.04, height)
    figure = Picture(figsize=size, dpi=_DPI, facecolor="white")
    figure.set_layout_engine("none" if fixed_margins else "constrained")
    if fixed_margins:
        figure.subplots_adjust(0.105, 0.5 / height, 0.98, 1 - 0.45 / height, 0.34, 0.5)
    panels = list(figure.subplots(rows, columns, squeeze=False).ravel())
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
        # What is drawn with no colour of its own must not pass for a method.
        axes.set_prop_cycle(color=[NEUTRAL, *(colour for colour, _, _ in _SPARE_LOOKS)])
    return figure, panels


def wrapped(text: object, inches: float, points: float = 10) -> str:
    """Text broken into lines of about that width. Matplotlib's own wrapping parses dollar signs."""
    letters = int(inches * _LETTERS_PER_INCH / points)
    return "\n".join(fill(line, letters) for line in str(text).split("\n"))


def label_axes(axes: Axes, x: object, y: object = "") -> None:
    """Labels that may be a user's own text."""
    width, height = axes.bbox.width / _DPI, axes.bbox.height / _DPI
    axes.set_xlabel(wrapped(x, width), parse_math=False)
    axes.set_ylabel(wrapped(y, height), parse_math=False)


def add_legend(axes: Axes, loc: Any = "upper right", **options: Any) -> None:
    _tidy(axes.legend(loc=loc, **_LEGEND | options))


def add_legend_below(figure: Figure) -> None:
    """One legend for all the panels, where it hides no data."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    # Each entry takes its letters, and about five more for its mark.
    letters = figure.get_figwidth() * _LETTERS_PER_INCH / _LEGEND["fontsize"]
    fits = sum(len(label) + 5 for label in entries) <= letters
    columns = len(entries) if fits else max(1, int(letters / (max(map(len, entries)) + 5)))
    options: dict[str, Any] = _LEGEND | {
        "loc": "outside lower center",
        "ncols": columns,
        "borderaxespad": 0.2,
    }
    _tidy(figure.legend(list(entries.values()), list(entries), **options))


def _tidy(legend: Legend) -> None:
    for line in legend.get_lines():
        line.set_solid_capstyle("butt")  # or a thick line runs into its label
    for text in legend.get_texts():
        text.set_parse_math(False)


def legend_label(text: object) -> str:
    """Matplotlib leaves out of a legend any label that starts with an underscore."""
    return f" {text}" if str(text).startswith("_") else str(text)
