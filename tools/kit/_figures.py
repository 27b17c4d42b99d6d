"""The kit's figures: the course's colours, with few marks and large type."""

from collections.abc import Iterable, Sequence
from io import StringIO

import numpy as np
import pandas as pd
from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.text import Text

from survperm import PermutationResult
from survperm.course.plots import COLOURS, figure, plot_null
from survperm.figures import GROUP_COLOURS
from tools.kit._cards import Activity
from tools.kit._sources import percent, signed

_PLAIN = "#555555"
_GROUPS = ("no programme", "programme")


def svg(picture: Figure, size: tuple[float, float], smallest_type: float) -> str:
    """The figure at a size in inches, with its letters as outlines so that no font is needed."""
    picture.set_size_inches(size)
    for axes in picture.axes:
        axes.tick_params(labelsize=smallest_type)
    for text in picture.findobj(Text):
        text.set_fontsize(max(text.get_fontsize(), smallest_type))
    file = StringIO()
    with rc_context({"svg.hashsalt": "kit"}):
        picture.savefig(
            file, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"])
        )
    return "<svg" + file.getvalue().split("<svg", 1)[1]


def _blank(x: str, y: str, panels: int = 1) -> tuple:
    picture, axes = figure(x, "", "", panels=panels)
    picture.axes[0].set_ylabel(y)
    return picture, axes


def sample(survey: pd.DataFrame, means: bool = False) -> Figure:
    """The schools as the player draws them: hollow or filled, on a stripe for each district."""
    picture, axes = _blank("districts", "score")
    district, names = pd.factorize(survey.district)
    scores = survey.groupby(district).score
    x = district + 0.8 * ((scores.cumcount() + 0.5) / scores.transform("size") - 0.5)
    for place in range(len(names)):
        axes.axvspan(place - 0.45, place + 0.45, color="0.95", linewidth=0, zorder=0)
    for group, (label, colour) in enumerate(zip(_GROUPS, GROUP_COLOURS, strict=True)):
        rows = survey.programme == group
        look = {"mfc": colour if group else "white", "ms": 9 if means else 4, "mew": 1.4}
        axes.plot(x[rows], survey.score[rows], "o", color=colour, label=label, zorder=3, **look)
    if means:
        places = np.arange(len(names))
        axes.hlines(
            scores.mean(), places - 0.42, places + 0.42, COLOURS["pseudo"], lw=5, label="bar"
        )
        axes.vlines(x, scores.transform("mean"), survey.score, _PLAIN, lw=2, label="stalk")
    axes.set(xticks=[], xlim=(-0.6, len(names) - 0.4))
    picture.legend(
        loc="outside upper center", ncols=4, frameon=False, columnspacing=1, handletextpad=0.4
    )
    return picture


def pile(test: PermutationResult) -> Figure:
    picture = plot_null(
        test.null_distribution, test.statistic, method=test.method, statistic="difference in means"
    )
    picture.axes[0].set_ylabel("shuffles")
    return picture


def districts(schools: pd.DataFrame) -> Figure:
    picture, axes = _blank("districts, from the lowest mean to the highest", "score")
    place = schools.bar.rank(method="dense")
    axes.plot(place, schools.score, ".", markersize=2.5, color=_PLAIN, markeredgewidth=0)
    axes.set_xticks([])
    return picture


def sizes(counts: pd.Series, clusters: str, rows: str) -> Figure:
    picture, axes = _blank(f"{clusters}, from the smallest to the largest", rows)
    axes.bar(range(len(counts)), counts.sort_values(), color=_PLAIN)
    axes.set_xticks([])
    return picture


def rates(rows: Sequence[tuple[str, str, float]], what: str, promise: bool = True) -> Figure:
    """A bar for each (label, method, share), and a line at the 5% that a test promises."""
    labels, methods, shares = zip(*rows, strict=True)
    picture, axes = _blank(what, "")
    bars = axes.barh(
        range(len(rows)),
        shares,
        0.65 if rows[1:] else 0.4,
        color=[COLOURS[name] for name in methods],
    )
    for place, (bar, share) in enumerate(zip(bars, shares, strict=True)):
        start = max(bar.get_width(), 0.05 * promise) + 0.012
        axes.text(start, place, percent(share), va="center", size=17, weight="bold")
    if promise:
        axes.axvline(0.05, color=COLOURS["observed"], linestyle="--", linewidth=2)
        axes.text(0.05, -0.62, "the promise: 5%", ha="center", va="bottom", color="#a34700")
    axes.set_yticks(range(len(rows)), labels)
    end = 0.62 if max(shares) < 0.54 else 1.08
    axes.set(xlim=(0, end), ylim=(len(rows) - 0.4, -0.6))
    axes.xaxis.set_major_formatter("{x:.0%}")
    return picture


def two_piles(
    filled: tuple[str, str, Iterable[float]],
    outlined: tuple[str, str, Iterable[float]],
    what: str,
    truth: float | None = None,
    counted: str = "surveys",
) -> Figure:
    """Two histograms on one axis, each given as (label, the name of its colour, values)."""
    picture, axes = _blank(what, counted)
    bins = np.histogram_bin_edges([*filled[2], *outlined[2]], 40)
    for (label, colour, values), style in [(filled, "stepfilled"), (outlined, "step")]:
        axes.hist(values, bins, histtype=style, color=COLOURS[colour], linewidth=2.5, label=label)
    if truth is not None:
        axes.axvline(truth, color="black", linestyle="--", linewidth=2, label="the truth")
    picture.legend(loc="outside upper center", ncols=3, frameon=False)
    return picture


def real_and_shuffled(studies: dict[str, tuple[str, pd.DataFrame]]) -> Figure:
    """For each statistic's (method, study): its values in fresh surveys, and in their shuffles."""
    picture, panels = _blank("", "surveys", len(studies))
    for axes, (name, (method, study)) in zip(panels, studies.items(), strict=True):
        bins = np.linspace(-4, 4, 21) * study.statistic.std()
        axes.hist(study.statistic, bins, color=COLOURS["truth"])
        axes.hist(study.one_shuffle, bins, histtype="step", color=COLOURS[method], linewidth=2.5)
        ratio = study.one_shuffle.std() / study.statistic.std()
        axes.set(title=f"{ratio:.2f} times as wide", xlabel=name, xticks=[0], yticks=[])
    return picture


def agreement(by_size: dict[int, pd.DataFrame]) -> Figure:
    picture, panels = _blank("the oracle's statistic", "our statistic", len(by_size))
    for axes, (size, pairs) in zip(panels, by_size.items(), strict=True):
        scaled = (pairs - pairs.oracle.mean()) / pairs.oracle.std()
        axes.axline((0, 0), slope=1, color=COLOURS["truth"], linewidth=4, zorder=0)
        axes.plot(scaled.oracle, scaled.ours, ".", color=COLOURS["pseudo"], markersize=4)
        axes.set(
            title=f"{size} rows in each cluster", xticks=[], yticks=[], xlim=(-4, 4), ylim=(-4, 4)
        )
    return picture


def card_piles(cards: Activity, colour: str | None = None) -> Figure:
    """Every shuffle of the cards. Give one colour for a page in black and white."""
    picture, panels = _blank("total of the six", "share", 2)
    piles = [("Ordinary", "iid", cards.ordinary), ("Toth's", "pseudo", cards.pseudo)]
    for axes, (name, method, each) in zip(panels, piles, strict=True):
        shares = np.array(list(each.ways.values())) / len(each.totals)
        axes.bar(
            list(each.ways), shares, 1 if method == "iid" else 2, color=colour or COLOURS[method]
        )
        for edge in (-cards.total, cards.total):
            axes.axvspan(edge * 0.95, edge * 2, color="0.92", zorder=0)
        ticks = [-cards.total, 0, cards.total]
        axes.set_xticks(ticks, [signed(tick) for tick in ticks])
        axes.set(
            title=f"{name}: {percent(each.pvalue)} extreme",
            xlim=(-1.35 * cards.total, 1.35 * cards.total),
        )
        axes.yaxis.set_major_formatter("{x:.0%}")
        axes.set_yticks([0, 0.1, 0.2])
    return picture
