"""The picture of many comparisons: a row for each, with its estimate, interval and adjusted p."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from survperm.figures._style import COLOURS, NEUTRAL, Picture, label_axes, new_figure, wrapped

_MOST_SHOWN = 40
_ALPHA = 0.05


def draw_contrasts(
    table: pd.DataFrame, group: object, measure: str, caption: str, p_words: Callable[[float], str]
) -> Picture:
    """A panel for each outcome, since each has its own units."""
    title = f"Comparisons by {group}"
    if len(table) > _MOST_SHOWN:
        title += f": the {_MOST_SHOWN} of {len(table)} with the smallest p"
        table = table.nsmallest(_MOST_SHOWN, ["adjusted_pvalue", "pvalue"]).sort_index()
    two_lines = bool(table[["group_0", "group_1"]].map(lambda g: len(str(g))).gt(12).any(axis=None))
    outcomes = [rows for _, rows in table.groupby("outcome", sort=False)]
    height = 1.2 + 0.5 * len(outcomes) + (0.36 if two_lines else 0.24) * len(table)
    figure, panels = new_figure(rows=len(outcomes), height=height)
    if grid := panels[0].get_gridspec():
        grid.set_height_ratios([len(rows) / len(table) for rows in outcomes])
    for axes, rows in zip(panels, outcomes, strict=True):
        _draw_outcome(axes, rows, "\nminus " if two_lines else " minus ", p_words)
    label_axes(panels[-1], measure)
    caption += f" Each p is adjusted; a point is filled where it is {_ALPHA} or less."
    if table.warning.any():
        caption += " A row marked ! has a warning."
    figure.suptitle(wrapped(title, 5, 12), parse_math=False)
    figure.supxlabel(wrapped(caption, 5.6, 9), fontsize=9)
    return figure


def _draw_outcome(
    axes: Axes, rows: pd.DataFrame, minus: str, p_words: Callable[[float], str]
) -> None:
    ends, y, colour = rows[["low", "high"]].to_numpy(), np.arange(len(rows)), COLOURS["signflip"]
    shown = np.concatenate([[0], rows.estimate, ends[np.isfinite(ends)]])
    pad = 0.1 * np.ptp(shown) or 1
    left, right = shown.min() - pad, shown.max() + pad
    axes.axvline(0, color=NEUTRAL, linewidth=1)
    axes.hlines(y, *ends.clip(left, right).T, color=colour, linewidth=2)
    for end, edge, arrow in zip(ends.T, (left, right), "<>", strict=True):
        endless = y[np.isinf(end)]
        axes.plot(np.full(len(endless), 0.98 * edge), endless, arrow, color=colour)
    fills = np.where(rows.adjusted_pvalue <= _ALPHA, colour, "white").tolist()
    axes.scatter(rows.estimate, y, facecolors=fills, edgecolors=colour, linewidths=1.5, zorder=3)
    axes.set(xlim=(left, right), ylim=(len(rows) - 0.5, -0.5))

    records = rows.to_dict("records")
    pairs = [_short(row["group_1"]) + minus + _short(row["group_0"]) for row in records]
    axes.set_yticks(y, pairs, parse_math=False, fontsize=9)
    axes.set_title(_short(records[0]["outcome"], 40), loc="left", fontsize=10, parse_math=False)
    for place, row in enumerate(records):
        text = f"  p {p_words(row['adjusted_pvalue'])}{' !' if row['warning'] else ''}"
        axes.text(right, place, text, va="center", fontsize=9)
    axes.locator_params(axis="x", nbins=5)
    axes.tick_params(axis="x", labelsize=9)


def _short(label: object, letters: int = 26) -> str:
    text = str(label)
    return text if len(text) <= letters else f"{text[: letters // 2]}…{text[1 - letters // 2 :]}"
