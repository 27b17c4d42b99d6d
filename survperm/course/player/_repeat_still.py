"""The picture of many surveys that a saved notebook keeps: every p, and the curve of rates."""

from typing import Any

import numpy as np
from matplotlib.ticker import PercentFormatter

from survperm.course.player._words import RARE, TITLES
from survperm.figures import LINES, OBSERVED, Picture, add_legend, colour_of, label_axes, new_figure


def repeat_still(methods: list[str], scene: dict[str, Any]) -> Picture:
    rows = len(methods)
    figure, (*above, below) = new_figure(rows=rows + 1, height=2.4 + 1.3 * rows)
    (curve,) = scene["curves"].values()
    tallest = max(max(result["histogram"]) for result in scene["results"])
    tests = zip(above, methods, scene["results"], curve["rates"], strict=True)
    for axes, method, result, rates in tests:
        counts, colour = result["histogram"], colour_of(method)
        rate, low, high = result["rates"][-1]
        edges = np.linspace(0, 1, len(counts) + 1)
        axes.axvspan(0, RARE, color=OBSERVED, alpha=0.08, linewidth=0)
        axes.stairs(counts, edges, fill=True, color=colour, alpha=0.45)
        axes.stairs(counts[:1], edges[:2], fill=True, color=colour)
        said = f"{scene['measure'].lower()} {rate:.1%} ({low:.0%} to {high:.0%})"
        axes.set_title(f"{TITLES[method]}: {said}", loc="left", fontsize=10)
        axes.set(xlim=(0, 1), ylim=(0, 1.05 * max(tallest, sum(counts) / 4)), ylabel="surveys")

        below.plot(curve["stops"], rates, label=method, **LINES[method])
        whiskers = [[rate - low], [high - rate]]
        below.errorbar(curve["at"], rate, whiskers, fmt="o", color=colour, mec="black")
    label_axes(above[-1], f"p of each survey; the dark bar is p ≤ {RARE}", "surveys")
    below.axhline(RARE, label=f"{RARE:.0%}", zorder=0, **LINES["truth"])
    below.set_title(curve["title"], loc="left", fontsize=10)
    below.set_ylim(0, max(0.25, 1.05 * np.max(curve["rates"])))
    below.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    label_axes(below, curve["axis"]["title"], "of the surveys")
    add_legend(below, loc="best")
    return figure
