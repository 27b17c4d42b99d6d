"""All that the browser is told. js/types.js describes the same records from the other side."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from survperm.course.player import _words
from survperm.course.player._shuffles import BATCH, BATCHES, WATCHED, Moves, Shuffles, tally
from survperm.course.player._subject import Subject
from survperm.figures import GROUP_COLOURS, OBSERVED, colour_of

_RARE = 0.05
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
    bins: int  # about how many span the axis of gaps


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
    null, observed = result.comparison.null, abs(result.comparison.statistic)
    extreme = result.comparison.extreme("two-sided")
    width = 2 * frame.gaps.high / frame.bins
    if observed < 0.3 * width:  # too near 0 for that: the middle bar then holds both kinds
        steps = np.round(np.abs(null) / width)
    else:
        inside = int(observed / width)  # bins on each side of the middle one
        width = observed / (inside + 0.5)
        steps = np.round(np.abs(null) / width)
        steps = np.where(extreme, np.maximum(steps, inside + 1), np.minimum(steps, inside))
    half = int(frame.gaps.high / width - 0.5)
    bins = half + (np.sign(null) * np.minimum(steps, half)).astype(np.intp)
    return Pile(width, 2 * half + 1, 2 * bins + extreme)


def frame_for(subject: Subject, results: list[Shuffles], moves: list[Moves]) -> Frame:
    if subject.is_simulated:
        return Frame(Axis(-3.4, 3.4), Axis(-1.8, 1.8), 71)
    reached = [result.heights for result in results]
    for result, move in zip(results, moves, strict=True):
        if result.method == "pseudo":
            cluster = subject.sample.cluster
            stalks = result.heights - result.parts[cluster]
            dealt = result.parts[move.clusters][:, cluster] + stalks
            # A stray dot may stand outside the stripes, rather than flatten all the others.
            reached.append(np.quantile(dealt, [0.002, 0.998]))
    heights = np.concatenate(reached)
    pad = 0.04 * float(np.ptp(heights)) or 1.0
    nulls = [result.comparison for result in results]
    widest = float(max(max(1.12 * abs(n.null).max(), 1.6 * abs(n.statistic)) for n in nulls)) or 1.0
    return Frame(
        Axis(float(heights.min()) - pad, float(heights.max()) + pad),
        Axis(-widest, widest),
        41 if len(subject.sample.y) <= _FEW_ROWS else 61,
    )


def row_order(subject: Subject) -> np.ndarray:
    """The rows from left to right: cluster by cluster, with group 0 first unless they are few."""
    g, cluster = subject.sample.g, subject.sample.cluster
    if len(g) <= _FEW_ROWS and subject.cluster is not None:
        return np.argsort(cluster, kind="stable")
    share = np.bincount(cluster, g) / np.bincount(cluster)
    return np.lexsort((g, cluster, share[cluster]))


def setup(
    subject: Subject, results: list[Shuffles], moves: list[Moves], frame: Frame
) -> dict[str, Any]:
    """What no slider changes."""
    return {
        "cluster": subject.sample.cluster.tolist(),
        "clusterTitle": subject.cluster,
        "clusterNames": subject.cluster_names,
        "groups": subject.groups,
        "groupColours": GROUP_COLOURS,
        "observedColour": OBSERVED,
        "showsValues": len(subject.sample.y) <= _FEW_ROWS,
        "heights": frame.heights.record(subject.outcome, 6),
        "gaps": frame.gaps.record(_words.axis_title(subject, results), 8),
        "watched": WATCHED,
        "batch": BATCH,
        "batches": BATCHES,
        "notes": _words.notes(subject, results),
        "methods": [
            {
                "name": result.method,
                "title": _words.TITLES[result.method],
                "colour": colour_of(result.method),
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


def _result(subject: Subject, result: Shuffles, frame: Frame) -> dict[str, Any]:
    pile, pvalues = pile_up(result, frame), tally(result.comparison)[1]
    # The browser adds three of these to place a dot, so they keep a digit to spare.
    heights, parts = (frame.heights.rounded(v, spare=1) for v in (result.heights, result.parts))
    return {
        "centre": frame.heights.rounded(result.centre),
        "heights": heights,
        "parts": result.parts.tolist() if result.method == "signflip" else parts,
        "shares": [float(f"{share:.3g}") for share in result.shares],
        "levels": frame.heights.rounded(result.levels) if subject.cluster else [],
        "means": frame.heights.rounded(result.means),
        "observed": result.comparison.statistic,
        "gaps": frame.gaps.rounded(result.comparison.null[:WATCHED], spare=1),
        "binWidth": pile.width,
        "slots": pile.slots[:WATCHED].tolist(),
        "batches": pile.batches().tolist(),
        "p": [[f"{p:#.2g}" for p in row] for row in pvalues.tolist()],
        "isRare": (pvalues <= _RARE).astype(int).tolist(),
    }
