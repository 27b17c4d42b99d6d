"""The picture of a null distribution."""

import numpy as np
from matplotlib.axes import Axes

from survperm.figures._style import OBSERVED, add_legend, colour_of


def draw_null(
    axes: Axes,
    null: np.ndarray,
    observed: float,
    method: str,
    alternative: str = "two-sided",
    xlim: tuple[float, float] | None = None,
) -> None:
    """A histogram of the draws, the observed value, and shading where a draw counts against it."""
    finite = null[np.isfinite(null)]
    low, high = xlim or _limits(finite, observed, alternative)
    # A few values get a thin bar each. Otherwise bins fit the draws, but stay wide enough to see.
    few = len(np.unique((finite / (high - low)).round(9))) <= 60
    step = (high - low) / 100 if few else max(np.ptp(finite) / 40, (high - low) / 250)
    is_shown, inset = low <= observed <= high, (high - low) / 60
    mark = observed if is_shown else float(np.clip(observed, low + inset, high - inset))
    edge = observed if np.isfinite(observed) else mark
    counts, edges = np.histogram(finite, _bin_edges(low, high, step, edge, alternative))
    flips = method in ("signflip", "adaptive")
    label, unit = ("signs flipped", "sets of signs") if flips else ("shuffled", "shuffles")
    if beyond := np.sum((finite < low) | (finite > high)):
        label += f"\n({beyond:,} off the axis)"
    axes.stairs(counts, edges, fill=True, color=colour_of(method), alpha=0.7, label=label)

    tails = {"greater": [(edge, high)], "less": [(low, edge)]}
    for i, tail in enumerate(tails.get(alternative, [(low, -abs(edge)), (abs(edge), high)])):
        label = "_" if i else "as extreme"
        start, end = np.clip(tail, low, high)
        axes.axvspan(start, end, color=OBSERVED, alpha=0.1, ymax=0.82, linewidth=0, label=label)
    why = "\n(off the axis)" if np.isfinite(observed) else " (infinite)"
    label = "observed" if is_shown else f"observed{why}"
    axes.axvline(mark, color=OBSERVED, linewidth=2, ymax=0.82, label=label)
    axes.set(xlim=(low, high), ylim=(0, 1.3 * max(counts.max(), 1)), ylabel=f"number of {unit}")
    axes.locator_params(axis="y", integer=True)
    add_legend(axes, ncols=3, loc="upper center")


def _limits(finite: np.ndarray, observed: float, alternative: str) -> tuple[float, float]:
    marks = [observed, -observed] if alternative == "two-sided" else [observed]
    shown = np.concatenate([[0], np.extract(np.isfinite(marks), marks), finite])
    pad = 0.08 * np.ptp(shown) or 1
    return shown.min() - pad, shown.max() + pad


def _bin_edges(low: float, high: float, step: float, edge: float, alternative: str) -> np.ndarray:
    """Bins that break where the shading starts, so that a bar lies in it if its draws count."""
    tie = 1e-9 * (high - low)
    start = {"greater": edge - tie, "less": edge + tie}.get(alternative, abs(edge) - tie)
    if alternative == "two-sided" and 2 * start > step:
        step = 2 * start / round(2 * start / step)
    first, last = np.floor((low - start) / step), np.ceil((high - start) / step)
    return start + step * np.arange(first, last + 1)
