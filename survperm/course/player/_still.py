"""The picture that a saved notebook keeps: the sample, and the pile after a thousand shuffles."""

import numpy as np
from matplotlib.axes import Axes

from survperm.course.player._records import Frame, pile_up, row_order
from survperm.course.player._shuffles import BATCH, Shuffles, tally
from survperm.course.player._subject import Subject
from survperm.course.player._words import DEAL_BARS, TITLES, axis_title
from survperm.figures import (
    GROUP_COLOURS,
    OBSERVED,
    Picture,
    add_legend,
    colour_of,
    label_axes,
    legend_label,
    new_figure,
)


def player_still(subject: Subject, results: list[Shuffles], frame: Frame) -> Picture:
    titles = [axis_title(subject, results, result.method) for result in results]
    height = 2.3 + 1.3 * len(results) + 0.3 * len({*titles})
    figure, (above, *below) = new_figure(rows=1 + len(results), height=height)
    _draw_sample(above, subject, with_bars=any(each.method in DEAL_BARS for each in results))
    for axes, result in zip(below, results, strict=True):
        _draw_pile(axes, result, frame)
    tallest = max(axes.get_ylim()[1] for axes in below)
    for axes, title in zip(below, titles, strict=True):
        axes.set_ylim(0, tallest)
        if axes is below[-1] or title != titles[-1]:
            label_axes(axes, title, "shuffles")
    return figure


def _draw_sample(axes: Axes, subject: Subject, *, with_bars: bool) -> None:
    sample, rows = subject.sample, row_order(subject)
    y, g, place = sample.y[rows], sample.g[rows], np.arange(len(rows))
    across = "rows"
    if subject.cluster is not None:
        across += f", one stripe for each {subject.cluster}"
        edges = np.flatnonzero(np.diff(sample.cluster[rows], prepend=-1, append=-1)) - 0.5
        for i in range(len(edges) - 1):
            axes.axvspan(*edges[i : i + 2], color="#f6f6f6" if i % 2 else "#e9eaec", linewidth=0)
        if with_bars and not np.ptp(sample.w):  # with weights, a bar is not on this scale
            _draw_bars(axes, y, edges)
    for group, (name, colour) in enumerate(zip(subject.groups, GROUP_COLOURS, strict=True)):
        axes.scatter(
            place[g == group],
            y[g == group],
            s=np.clip(1600 / len(rows), 6, 36),
            edgecolors=colour,
            facecolors=colour if group else "none",
            label=legend_label(name),
        )
    axes.set(xticks=[], xlim=(-1, len(rows)))
    label_axes(axes, across, subject.outcome)
    add_legend(axes, loc="lower center", bbox_to_anchor=(0.5, 1.02), ncols=2)


def _draw_bars(axes: Axes, y: np.ndarray, edges: np.ndarray) -> None:
    """Each cluster's mean, and a stalk from it to each row."""
    sizes = np.diff(edges).astype(int)
    means = np.add.reduceat(y, np.cumsum(sizes) - sizes) / sizes
    axes.vlines(range(len(y)), np.repeat(means, sizes), y, color="#999999", linewidth=0.5, zorder=1)
    axes.hlines(means, edges[:-1], edges[1:], color=colour_of("pseudo"), linewidth=2.5)


def _draw_pile(axes: Axes, result: Shuffles, frame: Frame) -> None:
    pile = pile_up(result, frame)
    axis = frame.of_pile(result.method)
    low, high = axis.low, axis.high
    observed = float(np.clip(result.comparison.statistic, low, high))
    edges = pile.width * (np.arange(pile.bins + 1) - pile.bins / 2)
    ordinary, extreme = pile.batches()[0].reshape(-1, 2).T
    axes.stairs(ordinary + extreme, edges, fill=True, color=colour_of(result.method), alpha=0.45)
    axes.stairs(extreme, edges, fill=True, color=colour_of(result.method))
    for tail in (low, -abs(observed)), (abs(observed), high):
        axes.axvspan(*tail, color=OBSERVED, alpha=0.08, linewidth=0, zorder=0)
    axes.axvline(observed, color=OBSERVED, linewidth=2, label="observed")
    count, p = (table[1, 0] for table in tally(result.comparison))
    title = f"{TITLES[result.method]}: {count:,} of {BATCH:,} as extreme, p = {p:#.2g}"
    axes.set_title(title, loc="left", fontsize=10)
    axes.set(xlim=(low, high), ylabel="shuffles")
    add_legend(axes, loc="upper left" if observed > 0 else "upper right")
