"""Panels that both the notebooks' figures and the explorers draw."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator, PercentFormatter
from numpy.typing import ArrayLike

from survperm.figures import (
    COLOURS,
    GROUP_COLOURS,
    LINES,
    NEUTRAL,
    OBSERVED,
    add_legend,
    colour_of,
    label_axes,
    legend_label,
    wrapped,
)
from survperm.simulation import _wilson_interval

IN_WORDS = {
    "iid": "the ordinary test",
    "pseudo": "the paper's test",
    "studentized": "the mended test",
    "signflip": "sign flips",
    "adaptive": "adaptive sign flips",
}


@dataclass(frozen=True)
class Names:
    """What a picture calls the outcome, the two groups and the clusters."""

    outcome: str = "outcome y"
    groups: tuple[str, str] = ("group 0", "group 1")
    cluster: str = "cluster"


_UNNAMED = Names()


def names_of(y: object, g: object, clusters: object = None) -> Names:
    """The names of those that are named Series."""
    outcome, group, cluster = (getattr(values, "name", None) for values in (y, g, clusters))
    return Names(
        _UNNAMED.outcome if outcome is None else str(outcome),
        _UNNAMED.groups if group is None else (f"{group} = 0", f"{group} = 1"),
        _UNNAMED.cluster if cluster is None else str(cluster),
    )


def set_title(axes: Axes, title: str) -> None:
    inches = axes.bbox.width / axes.figure.dpi
    axes.set_title(wrapped(title, 1.1 * inches, 10.5), fontsize=10.5, parse_math=False, y=1)


def hold_still(axes: Axes, values: ArrayLike, reach: float) -> None:
    """Fix the y axis around 0, with room for a legend, and say if values fall outside it."""
    low, high = -reach, 1.25 * reach
    axes.set_ylim(low, high)
    if beyond := np.sum(np.clip(values, low, high) != values):
        _note(axes, f"{beyond:,} off the axis", height=0.01)


def _note(axes: Axes, text: str, height: float) -> None:
    axes.text(0.99, height, text, transform=axes.transAxes, ha="right", size=8)


def as_percentages(axis: Axis) -> None:
    axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(PercentFormatter(1, decimals=0))


def headroom(axes: Axes, share: float = 0.15) -> None:
    """Leave space for a legend above the data."""
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + share * (high - low))


def scatter_groups(
    axes: Axes,
    x: np.ndarray,
    y: np.ndarray,
    g: np.ndarray,
    area: np.ndarray | float = 24,
    names: Names = _UNNAMED,
) -> None:
    areas = np.broadcast_to(area, len(g))
    for label, colour in enumerate(GROUP_COLOURS):
        rows = g == label
        face = colour if label else "none"  # as in the player: colour is not the only cue
        name = legend_label(names.groups[label])
        axes.scatter(x[rows], y[rows], areas[rows], ec=colour, fc=face, lw=1, zorder=3, label=name)


def side_by_side(cluster: np.ndarray) -> np.ndarray:
    """Horizontal positions: cluster i around i + 1, its rows in order."""
    rows = pd.Series(cluster).groupby(cluster)
    return cluster + 1 + 0.7 * ((rows.cumcount() + 0.5) / rows.transform("size") - 0.5).to_numpy()


def draw_sample(
    axes: Axes,
    y: np.ndarray,
    g: np.ndarray,
    cluster: np.ndarray,
    names: Names = _UNNAMED,
    means: bool = False,
) -> None:
    cluster, labels = pd.factorize(cluster)
    x = side_by_side(cluster)
    scatter_groups(axes, x, y, g, np.clip(3000 / len(y), 3, 36), names)
    if means:
        mean = pd.Series(y, dtype=float).groupby(cluster).mean()
        axes.vlines(x, mean[cluster], y, color=NEUTRAL, linewidth=0.6, label="remainder")
        ends, label = (mean.index + 0.56, mean.index + 1.44), legend_label(f"{names.cluster} mean")
        axes.hlines(mean, *ends, color=COLOURS["pseudo"], linewidth=2.5, zorder=4, label=label)
    if len(labels) <= 6:  # few enough to name
        axes.set_xticks(range(1, len(labels) + 1), map(legend_label, labels), parse_math=False)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.set_xlim(0.4, cluster.max() + 1.6)
    label_axes(axes, names.cluster, names.outcome)
    headroom(axes, 0.22 if means else 0.12)
    add_legend(axes, ncols=2, loc="upper center", markerscale=1 if len(y) < 100 else 1.8)


def draw_shuffle(
    axes: Axes, y: np.ndarray, g: np.ndarray, dealt: np.ndarray, names: Names = _UNNAMED
) -> None:
    """Each value on its group's line before and after. It keeps its first group's colour."""
    area = np.clip(700 / len(y), 12, 45)
    before, after = 4 - g, 1 - dealt
    for labels, level, name in ((g, before, "The data"), (dealt, after, "Shuffled")):
        scatter_groups(axes, y, level, g, area)
        means = [y[labels == label].mean() for label in (0, 1)]
        top = level.max()
        axes.plot(means, [top, top - 1], "|", color="black", markersize=16, markeredgewidth=2)
        place = axes.get_yaxis_transform()
        axes.text(-0.02, top + 0.5, name, transform=place, ha="right", size=9, weight="bold")
    moved = g != dealt
    axes.vlines(y[moved], before[moved], after[moved], color=NEUTRAL, linewidth=0.6, alpha=0.6)
    groups = [wrapped(name, 1.6) for name in names.groups]
    axes.set_yticks([4, 3, 1, 0], 2 * groups, fontsize=9, parse_math=False)
    axes.set_ylim(-0.6, 4.9)
    label_axes(axes, f"{names.outcome} (bars mark group means)")


def draw_nulls(
    axes: Axes,
    nulls: Mapping[str, np.ndarray],
    observed: float,
    *,
    reach: float,
    tallest: float,
    names: Mapping[str, str] = IN_WORDS,
) -> None:
    """Several methods' shuffles on axes that hold still, for bars up to the `tallest` share."""
    for method, null in nulls.items():
        counts, edges = np.histogram(null, 80, (-reach, reach))
        shares, colour = counts / len(null), COLOURS[method]
        axes.stairs(shares, edges, fill=True, color=colour, alpha=0.55, label=names[method])
        axes.stairs(shares, edges, color=colour, zorder=2)  # an outline shows through an overlap
        tallest = max(tallest, shares.max() / 1.1)
    if (beyond := max(np.mean(np.abs(null) > reach) for null in nulls.values())) >= 0.01:
        _note(axes, f"up to {beyond:.0%} off the axis", height=0.6)
    mark = float(np.clip(observed, -0.99 * reach, 0.99 * reach))
    for start, end in ((-reach, -abs(mark)), (abs(mark), reach)):
        axes.axvspan(start, end, color=OBSERVED, alpha=0.1, ymax=0.72, linewidth=0)
    label = "observed" if mark == observed else "observed (off the axis)"
    axes.axvline(mark, color=OBSERVED, linewidth=2, ymax=0.72, label=label)
    axes.set(xlim=(-reach, reach), ylim=(0, 1.45 * tallest), ylabel="share of shuffles")
    as_percentages(axes.yaxis)
    add_legend(axes, loc="upper left", labelspacing=0.2)


def draw_pvalues(axes: Axes, pvalues: np.ndarray, method: str) -> None:
    # Bins are closed on the right, as rejecting at p ≤ 0.05 is.
    counts, edges = np.histogram(np.maximum(pvalues - 1e-12, 0), np.linspace(0, 1, 21))
    axes.stairs(counts / len(pvalues), edges, fill=True, color=colour_of(method), alpha=0.7)
    axes.axhline(0.05, zorder=0, label="a valid test, with no effect", **LINES["truth"])
    axes.set(xlim=(0, 1), ylim=(0, np.clip(1.25 * counts.max() / len(pvalues), 0.2, 1.05)))
    label_axes(axes, f"{method} p-value", "share of samples")
    as_percentages(axes.yaxis)
    add_legend(axes)


def draw_band(axes: Axes, x: Any, line: Any, band: tuple, method: str, look: tuple) -> None:
    """A method's line, in a translucent band."""
    colour, dashes, _ = look
    axes.plot(x, line, color=colour, linestyle=dashes, linewidth=2, label=legend_label(method))
    axes.fill_between(x, *band, color=colour, alpha=0.2, linewidth=0)


def draw_rejections(axes: Axes, study: pd.DataFrame, look: Mapping[str, tuple]) -> None:
    """The share of samples rejected at each level, with its 95% Monte Carlo band."""
    levels = np.linspace(0, 0.1, 101).round(3)
    axes.plot(levels, levels, label="the level itself", **LINES["truth"])
    for method, rows in study.dropna(subset="pvalue").groupby("method", sort=False):
        rate = pd.Series((rows.pvalue.to_numpy()[:, None] <= levels).mean(axis=0))
        band = _wilson_interval(rate, pd.Series(len(rows), rate.index))
        draw_band(axes, levels, rate, band, method, look[method])
    axes.set(xlabel="level of the test", ylabel="share rejected", xlim=(0, 0.1))
    axes.set(ylim=(0, 1.03), xticks=[0, 0.05, 0.1])
    as_percentages(axes.yaxis)


def tail_shares(statistics: np.ndarray, thresholds: np.ndarray) -> np.ndarray:
    """The share of the statistics at least as far from 0 as each threshold."""
    return 1 - np.searchsorted(np.sort(np.abs(statistics)), thresholds) / len(statistics)
