"""All that the browser is told. js/types.js describes the same records from the other side."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from survperm.course.player import _words
from survperm.course.player._shuffles import BATCH, BATCHES, WATCHED, Moves, Shuffles, tally
from survperm.course.player._subject import Subject
from survperm.figures import GROUP_COLOURS, OBSERVED, colour_of

INFINITE = 999  # JSON has no infinity, so this stands for a T whose variance is 0
_LARGEST_T = 12  # that gets room on the axis
_FEW_ROWS = 24  # so few show their values, and their clusters keep the table's order


@dataclass(frozen=True)
class Axis:
    low: float
    high: float

    @property
    def digits(self) -> int:
        """Decimal places that tell apart a fraction of a pixel."""
        return int(np.ceil(2.8 - np.log10(self.high - self.low)))

    def rounded(self, values: Any, spare: int = 0) -> Any:
        return np.round(values, self.digits + spare).tolist()

    def record(self, title: str, ticks: int) -> dict[str, Any]:
        marks = np.asarray(MaxNLocator(ticks, steps=[1, 2, 5]).tick_values(self.low, self.high))
        return {
            "title": title,
            "low": self.low,
            "high": self.high,
            "ticks": self.rounded(marks[(marks >= self.low) & (marks <= self.high)]),
            "digits": max(self.digits - 1, 0),
        }


@dataclass(frozen=True)
class Frame:
    """The axes. They are chosen once, so that they hold still."""

    heights: Axis
    gaps: Axis
    t: Axis
    bins: int  # about how many span the axis of a pile

    def of_pile(self, method: str) -> Axis:
        return self.t if _words.symbol(method) == "T" else self.gaps


@dataclass(frozen=True)
class Pile:
    """A histogram whose middle bin is centred on 0."""

    width: float
    bins: int
    slots: np.ndarray  # of each shuffle: twice its bin, plus 1 if it is extreme

    def batches(self) -> np.ndarray:
        """Each batch's count in each slot."""
        slots = self.slots[WATCHED:].reshape(BATCHES, BATCH)
        return np.array([np.bincount(batch, minlength=2 * self.bins) for batch in slots])


def pile_up(result: Shuffles, frame: Frame) -> Pile:
    """Bins break at the observed gap, so that a bar lies in the shading if its shuffles count."""
    null, high = result.comparison.null, frame.of_pile(result.method).high
    observed = min(abs(result.comparison.statistic), 2 * high)
    extreme = result.comparison.extreme("two-sided")
    width = 2 * high / frame.bins
    if observed < 0.3 * width:  # too near 0 for that: the middle bar then holds both kinds
        steps = np.round(np.abs(null) / width)
    else:
        inside = int(observed / width)  # bins on each side of the middle one
        width = observed / (inside + 0.5)
        steps = np.round(np.abs(null) / width)
        steps = np.where(extreme, np.maximum(steps, inside + 1), np.minimum(steps, inside))
    half = int(high / width - 0.5)
    bins = half + (np.sign(null) * np.minimum(steps, half)).astype(np.intp)
    return Pile(width, 2 * half + 1, 2 * bins + extreme)


def frame_for(subject: Subject, results: list[Shuffles], moves: list[Moves]) -> Frame:
    if subject.is_simulated:
        return Frame(Axis(-3.4, 3.4), Axis(-1.8, 1.8), Axis(-7, 7), 71)
    reached = [result.heights for result in results]
    for result, move in zip(results, moves, strict=True):
        if result.method in _words.DEAL_BARS:
            cluster = subject.sample.cluster
            stalks = result.heights - result.parts[cluster]
            dealt = result.parts[move.clusters][:, cluster] + stalks
            # A stray dot may stand outside the stripes, rather than flatten all the others.
            reached.append(np.quantile(dealt, [0.002, 0.998]))
    heights = np.concatenate(reached)
    pad = 0.04 * float(np.ptp(heights)) or 1.0
    reach = {"gap": 0.0, "T": 0.0}
    for result in results:
        test, symbol = result.comparison, _words.symbol(result.method)
        reach[symbol] = max(reach[symbol], 1.12 * abs(test.null).max(), 1.6 * abs(test.statistic))
    widest = float(reach["gap"] or np.abs(results[0].gaps).max()) or 1.0
    t = float(min(reach["T"], _LARGEST_T)) or 1.0
    return Frame(
        Axis(float(heights.min()) - pad, float(heights.max()) + pad),
        Axis(-widest, widest),
        Axis(-t, t),
        41 if len(subject.sample.y) <= _FEW_ROWS else 61,
    )


def row_order(subject: Subject) -> np.ndarray:
    """The rows from left to right: cluster by cluster, with group 0 first unless they are few."""
    g, cluster = subject.sample.g, subject.sample.cluster
    if len(g) <= _FEW_ROWS and subject.cluster is not None:
        return np.argsort(cluster, kind="stable")
    share = np.bincount(cluster, g) / np.bincount(cluster)
    return np.lexsort((g, cluster, share[cluster]))


def colours() -> dict[str, Any]:
    return {"groupColours": GROUP_COLOURS, "observedColour": OBSERVED}


def method_record(name: str) -> dict[str, Any]:
    return {"name": name, "title": _words.TITLES[name], "colour": colour_of(name)}


def setup(
    subject: Subject, results: list[Shuffles], moves: list[Moves], frame: Frame
) -> dict[str, Any]:
    """What no slider changes."""
    return colours() | {
        "cluster": subject.sample.cluster.tolist(),
        "clusterTitle": subject.cluster,
        "clusterNames": subject.cluster_names,
        "groups": subject.groups,
        "showsValues": len(subject.sample.y) <= _FEW_ROWS,
        "heights": frame.heights.record(subject.outcome, 6),
        "gaps": frame.gaps.record("gap", 8),
        "watched": WATCHED,
        "batch": BATCH,
        "batches": BATCHES,
        "notes": _words.notes(subject, results),
        "methods": [
            method_record(result.method)
            | {
                "symbol": _words.symbol(result.method),
                "axis": frame.of_pile(result.method).record(
                    _words.axis_title(subject, results, result.method), 8
                ),
                "captions": _words.captions(subject, result),
                "isPlain": result.is_plain,
                "rows": move.rows.tolist(),
                "clusters": move.clusters.tolist(),
                "signs": move.signs.tolist(),
            }
            for result, move in zip(results, moves, strict=True)
        ],
    }


def scene(subject: Subject, results: list[Shuffles], frame: Frame) -> dict[str, Any]:
    """The values and statistics at one position of the sliders."""
    return {
        "group": subject.sample.g.astype(int).tolist(),
        "rowOrder": row_order(subject).tolist(),
        "results": [_result(subject, result, frame) for result in results],
    }


def finite(statistics: Any) -> np.ndarray:
    return np.nan_to_num(statistics, posinf=INFINITE, neginf=-INFINITE)


def _result(subject: Subject, result: Shuffles, frame: Frame) -> dict[str, Any]:
    pile, pvalues = pile_up(result, frame), tally(result.comparison)[1]
    axis = frame.of_pile(result.method)
    # The browser adds three of these to place a dot, so they keep a digit to spare.
    heights, parts = (frame.heights.rounded(v, spare=1) for v in (result.heights, result.parts))
    return {
        "centre": frame.heights.rounded(result.centre),
        "heights": heights,
        "parts": result.parts.tolist() if result.method == "signflip" else parts,
        "shares": [float(f"{share:.3g}") for share in result.shares],
        "levels": frame.heights.rounded(result.levels) if subject.cluster else [],
        "means": frame.heights.rounded(result.means),
        "gaps": frame.gaps.rounded(result.gaps, spare=1),
        "observed": float(finite(result.comparison.statistic)),
        "statistics": axis.rounded(finite(result.comparison.null[:WATCHED]), spare=1),
        "binWidth": pile.width,
        "slots": pile.slots[:WATCHED].tolist(),
        "batches": pile.batches().tolist(),
        "p": [[f"{p:#.2g}" for p in row] for row in pvalues.tolist()],
        "isRare": (pvalues <= _words.RARE).astype(int).tolist(),
    }
