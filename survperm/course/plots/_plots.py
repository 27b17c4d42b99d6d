"""The notebooks' figures. Each returns a matplotlib Figure, and takes its finding as a title."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from survperm.core import METHODS, InputError, cluster_effects, deal
from survperm.course.plots import _panels
from survperm.course.plots._rates import draw_rates, rates_height
from survperm.course.plots._steps import draw_steps
from survperm.figures import (
    GROUP_COLOURS,
    LINES,
    NEUTRAL,
    add_legend,
    add_legend_below,
    draw_null,
    label_axes,
    legend_label,
    looks,
    new_figure,
    wrapped,
)

# Shares of the samples, from the smallest |ψ| to the largest: narrow where p is small.
_TAIL_BINS = (0, 0.15, 0.3, 0.45, 0.6, 0.7, 0.8, 0.86, 0.9, 0.93, 0.95, 0.97, 0.985, 1)


def figure(xlabel: str, ylabel: str, title: str, *, panels: int = 1) -> tuple[Figure, Any]:
    """An empty figure in the course's style, and its axes to draw on.

    With several panels the axes come as a list, side by side, and share their y axis.

    Examples
    --------
    >>> picture, axes = figure("score", "number of schools", "Most schools are near the middle")
    >>> counts = axes.hist([610, 640, 655, 720])
    >>> picture
    <Figure: Most schools are near the middle>
    """
    if not isinstance(panels, Integral) or panels < 1:
        raise InputError(f"panels must be a whole number of at least 1, not {panels!r}.")
    picture, all_axes = new_figure(panels)
    first, *others = all_axes
    label_axes(first, xlabel, ylabel)
    for axes in others:
        label_axes(axes, xlabel)
        axes.sharey(first)
    return _titled(picture, title), all_axes if others else first


def plot_sample(
    y: ArrayLike, g: ArrayLike, clusters: ArrayLike, *, means: bool = False, title: str = ""
) -> Figure:
    """Every row's outcome, cluster by cluster, marked by its 0/1 group.

    With `means`, each cluster's mean is a bar, and each remainder a stalk from it.
    Named Series lend their names to the axes and the legend.
    """
    figure, (axes,) = new_figure()
    names = _panels.names_of(y, g, clusters)
    _panels.draw_sample(axes, np.asarray(y), np.asarray(g), np.asarray(clusters), names, means)
    return _titled(figure, title)


def plot_shuffle(y: ArrayLike, g: ArrayLike, shuffled_g: ArrayLike, *, title: str = "") -> Figure:
    """The values in their groups before and after a shuffle; lines mark those that moved."""
    figure, (axes,) = new_figure(height=2.8)
    names = _panels.names_of(y, g)
    _panels.draw_shuffle(axes, np.asarray(y), np.asarray(g), np.asarray(shuffled_g), names)
    return _titled(figure, title)


def plot_null(
    draws: ArrayLike,
    observed: float,
    *,
    method: str,
    statistic: str = "ψ",
    xlim: tuple[float, float] | None = None,
    title: str = "",
) -> Figure:
    """Shuffled statistics in the method's colour, with the observed one on them.

    Give two pictures one `xlim` to compare them. The legend says what falls outside it.
    """
    if xlim is not None:
        if np.shape(xlim) != (2,) or not -np.inf < xlim[0] < xlim[1] < np.inf:
            raise InputError(f"xlim must be two finite numbers, the lower first, not {xlim!r}.")
        xlim = (xlim[0], xlim[1])
    tail = "greater" if method in METHODS and not METHODS[method].is_signed else "two-sided"
    figure, (axes,) = new_figure()
    draw_null(axes, np.asarray(draws, dtype=float), observed, method, tail, xlim)
    label_axes(axes, statistic, axes.get_ylabel())
    return _titled(figure, title)


def plot_pvalues(pvalues: ArrayLike, *, method: str, title: str = "") -> Figure:
    """A histogram of p-values from many samples, against the flat one of a valid test."""
    figure, (axes,) = new_figure(height=2.8)
    _panels.draw_pvalues(axes, np.asarray(pvalues, dtype=float), method)
    return _titled(figure, title)


def plot_pseudo_steps(
    eta: ArrayLike,
    g: ArrayLike,
    clusters: ArrayLike,
    cluster_order: ArrayLike,
    row_order: ArrayLike,
    *,
    title: str = "",
) -> Figure:
    """The four steps of one pseudo-permutation, given its orders as `pseudo_values` has them."""
    figure, panels = new_figure(2, 2, height=4.8)
    effects = cluster_effects(eta, clusters)
    shuffled = deal(effects, np.asarray(cluster_order), np.asarray(row_order))
    draw_steps(panels, np.asarray(g), effects, shuffled, step=4)
    return _titled(figure, title)


def plot_groups(y: ArrayLike, g: ArrayLike, *, title: str = "") -> Figure:
    """The distribution of the outcome in each group."""
    figure, (axes,) = new_figure(height=2.8)
    names = _panels.names_of(y, g)
    y, g = np.asarray(y), np.asarray(g)
    edges = np.histogram_bin_edges(y, int(np.clip(np.sqrt(len(y)), 10, 50)))
    for label, colour in enumerate(GROUP_COLOURS):
        counts = np.histogram(y[g == label], edges)[0]
        name = legend_label(names.groups[label])
        axes.stairs(counts, edges, fill=True, color=colour, alpha=0.7, label=name)
    label_axes(axes, names.outcome, "number of rows")
    _panels.headroom(axes, 0.12)
    add_legend(axes, ncols=2, loc="upper center")
    return _titled(figure, title)


def plot_pvalue_curves(studies: Mapping[str, pd.DataFrame], *, title: str = "") -> Figure:
    """P-values against |ψ|, a panel for each study with no effect. A study needs a psi column.

    The grey curve is the share of samples with |ψ| at least as large. Each method's line joins
    its median p-values in 13 bins of |ψ|, and its band holds the middle 80% of them. The axis of
    p is logarithmic, to give room to the small values on which a verdict turns.
    """
    figure, panels, look = _panel_for_each(studies)
    for axes, study in zip(panels, studies.values(), strict=False):
        size = study.psi.abs()
        thresholds = np.linspace(0, size.quantile(0.996), 200)
        truth = _panels.tail_shares(study.drop_duplicates("sample").psi.to_numpy(), thresholds)
        axes.plot(thresholds, truth, label="truth", **LINES["truth"])
        for method, rows in study.assign(psi=size).groupby("method", sort=False):
            bins = rows.groupby(pd.cut(rows.psi.rank(pct=True), _TAIL_BINS), observed=True)
            band = bins.pvalue.quantile(0.1), bins.pvalue.quantile(0.9)
            x, line = bins.psi.median(), bins.pvalue.median()
            _panels.draw_band(axes, x, line, band, method, look[method])
        axes.axhline(0.05, color=NEUTRAL, linewidth=0.8, linestyle="dashed", zorder=0)
        axes.set(xlabel="|ψ|", ylabel="p-value", yscale="log", ylim=(0.004, 1.2))
        axes.set_yticks([0.01, 0.05, 0.2, 1], ["0.01", "0.05", "0.2", "1"])
        axes.minorticks_off()
        axes.locator_params(axis="x", nbins=4)
    add_legend_below(figure)
    return _titled(figure, title)


def plot_power(studies: Mapping[str, pd.DataFrame], *, title: str = "") -> Figure:
    """The share of samples rejected at levels up to 0.1, a panel for each study."""
    figure, panels, look = _panel_for_each(studies)
    for axes, study in zip(panels, studies.values(), strict=False):
        _panels.draw_rejections(axes, study, look)
    add_legend_below(figure)
    return _titled(figure, title)


def plot_rates(rates: pd.DataFrame, *, title: str = "") -> Figure:
    """A mark for each row of a table with the columns scenario, method and rate.

    A rate is the share of samples with p ≤ 0.05. When there are few, each is also printed.
    """
    figure, (axes,) = new_figure(height=rates_height(rates))
    draw_rates(axes, rates)
    add_legend_below(figure)
    return _titled(figure, title)


def _panel_for_each(studies: Mapping[str, pd.DataFrame]) -> tuple[Figure, list[Axes], dict]:
    """The figure, its panels, and each method's look in all of them."""
    columns = len(studies) if len(studies) <= 3 else 2
    rows = -(-len(studies) // columns)
    figure, panels = new_figure(columns, rows, height=1 + 2.1 * rows)
    for axes, name in zip(panels, studies, strict=False):
        _panels.set_title(axes, name)
    for spare in panels[len(studies) :]:
        spare.remove()
    return figure, panels, looks(name for study in studies.values() for name in study.method)


def _titled(figure: Figure, title: str) -> Figure:
    lines = wrapped(title, figure.get_figwidth() - 0.2, 11.5)
    figure.suptitle(lines, fontsize=11.5, parse_math=False)
    figure.set_figheight(figure.get_figheight() + 0.2 * lines.count("\n"))
    return figure
