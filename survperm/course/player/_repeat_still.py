"""The picture of many surveys that a saved notebook keeps: every p, and the curve of rates."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from survperm.course.player._words import RARE, TITLES
from survperm.figures import LINES, OBSERVED, Picture, add_legend, colour_of, label_axes, new_figure


def repeat_still(methods: list[str], scene: dict[str, Any]) -> Picture:
    curves = [curve for curve in scene["curves"].values() if curve["rates"]]
    rows = len(methods) + len(curves)
    figure, panels = new_figure(rows=rows, height=1.1 + 1.3 * rows)
    tallest = max(max(result["histogram"]) for result in scene["results"])
    for axes, method, result in zip(panels, methods, scene["results"], strict=False):
        counts, colour = result["histogram"], colour_of(method)
        rate, low, high = result["rates"][-1]
        edges = np.linspace(0, 1, len(counts) + 1)
        axes.axvspan(0, RARE, color=OBSERVED, alpha=0.08, linewidth=0)
        axes.stairs(counts, edges, fill=True, color=colour, alpha=0.45)
        axes.stairs(counts[:1], edges[:2], fill=True, color=colour)
        said = f"{scene['measure'].lower()} {rate:.1%} ({low:.0%} to {high:.0%})"
        axes.set_title(f"{TITLES[method]}: {said}", loc="left", fontsize=10)
        axes.set(xlim=(0, 1), ylim=(0, 1.05 * max(tallest, sum(counts) / 4)), ylabel="surveys")
    label_axes(axes, f"p of each survey; the dark bar is p ≤ {RARE}", "surveys")
    for curve in curves:
        _draw_curve(panels[-1], methods, curve, scene["results"])
    return figure


def _draw_curve(axes: Axes, methods: list[str], curve: dict[str, Any], results: list[Any]) -> None:
    for method, rates, result in zip(methods, curve["rates"], results, strict=True):
        rate, low, high = result["rates"][-1]
        whiskers = [[rate - low], [high - rate]]
        axes.plot(curve["stops"], rates, label=method, **LINES[method])
        axes.errorbar(curve["at"], rate, whiskers, fmt="o", color=colour_of(method), mec="black")
    axes.axhline(RARE, label=f"{RARE:.0%}", zorder=0, **LINES["truth"])
    axes.set_title(curve["title"], loc="left", fontsize=10)
    axes.set_ylim(0, max(0.25, 1.1 * np.max(curve["rates"])))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    label_axes(axes, curve["axis"]["title"], "of the surveys")
    add_legend(axes, loc="best")
