"""All that the browser is told about many surveys. js/types.js describes it from the other side."""

from typing import Any

import numpy as np

from survperm.course.player._controls import SLIDERS, Settings
from survperm.course.player._records import Axis, colours, finite, method_record
from survperm.course.player._surveys import SHUFFLES, SURVEYS, Draws, Surveys
from survperm.course.player._words import RARE, repeat_captions
from survperm.simulation import _wilson_interval

WATCHED_SURVEYS = 20
P_BINS = 20
PILE_BINS = 41
_HEIGHTS, _GAPS, _T = Axis(-3.4, 3.4), Axis(-1.5, 1.5), Axis(-5.5, 5.5)
# The ledger's band for a sound test. A valid one leaves it by chance in one setting of a hundred.
_LEAST, _MOST = 0.025, 0.075
_ON_GAPS = ("iid", "pseudo")


def measure(now: Settings) -> str:
    return "Power" if now["delta"] else "False alarms"


def setup(methods: list[str], n_clusters: int, n_rows: int) -> dict[str, Any]:
    notes = (
        f"The surveys are simulated: {n_rows} rows in {n_clusters} clusters, with equal weights, "
        f"and up to {SHUFFLES} shuffles a test. The range beside a rate is its 95% interval, since "
        "these surveys are themselves only a sample."
    )
    return colours() | {
        "kind": "repeat",
        "groups": ["group 0", "group 1"],
        "clusterTitle": "cluster",
        "heights": _HEIGHTS.record("outcome", 4),
        "gaps": _GAPS.record("gap", 4),
        "watched": WATCHED_SURVEYS,
        "surveys": SURVEYS,
        "rare": RARE,
        "captions": [repeat_captions(has_effect) for has_effect in (False, True)],
        "notes": [notes],
        "methods": [
            method_record(name)
            | {"axis": _GAPS.record("gap", 4) if name in _ON_GAPS else _T.record("T", 6)}
            for name in methods
        ],
    }


def scene(
    methods: list[str], surveys: Surveys, draws: list[Draws], now: Settings
) -> dict[str, Any]:
    return {
        "measure": measure(now),
        "hasEffect": bool(now["delta"]),
        "sizes": surveys.sizes.tolist(),
        "samples": _samples(surveys, now),
        "results": [
            _result(_GAPS if method in _ON_GAPS else _T, *each.test(surveys.mix(now)))
            for method, each in zip(methods, draws, strict=True)
        ],
    }


def verdict(false_alarms: float, now: Settings) -> str:
    """On a test whose rate would be this if δ were 0."""
    if now["delta"]:
        return "inflated" if false_alarms > _MOST else ""
    return "too many" if false_alarms > _MOST else "too few" if false_alarms < _LEAST else "near 5%"


def curve(name: str, stops: list[float], rates: np.ndarray, now: Settings) -> dict[str, Any]:
    """Each test's rate at each stop of one slider."""
    return {
        "title": "False alarms, then power" if name == "delta" else measure(now),
        "axis": Axis(stops[0], stops[-1]).record(SLIDERS[name].title, 5),
        "stops": stops,
        "at": now[name],
        "rates": rates.tolist(),
    }


def _samples(surveys: Surveys, now: Settings) -> list[dict[str, Any]]:
    """The surveys that can be watched, with their rows in order from left to right."""
    cluster, sizes, samples = surveys.cluster, surveys.sizes, []
    for y, g in zip(surveys.outcomes(now, WATCHED_SURVEYS), surveys.g, strict=False):
        ones = np.bincount(cluster, g)
        clusters = np.lexsort((ones, sizes))
        means = np.bincount(g, y) / np.bincount(g)
        rows = np.lexsort((g, clusters.argsort()[cluster]))
        samples.append(
            {
                "heights": y[rows].clip(_HEIGHTS.low, _HEIGHTS.high).round(1).tolist(),
                "ones": ones[clusters].astype(int).tolist(),
                "levels": (np.bincount(cluster, y) / sizes)[clusters].round(2).tolist(),
                "means": means.round(2).tolist(),
                "gap": round(means[1] - means[0], 2),
            }
        )
    return samples


def _result(
    axis: Axis, statistic: np.ndarray, extreme: np.ndarray, p: np.ndarray
) -> dict[str, Any]:
    shown = slice(WATCHED_SURVEYS)
    place = (statistic[shown, 1:] - axis.low) / (axis.high - axis.low)
    slots = 2 * np.clip(place * PILE_BINS, 0, PILE_BINS - 1).astype(np.intp) + extreme[shown]
    # A bin holds its upper edge, so the first holds just the p-values that count.
    bins = np.ceil(np.round(p * P_BINS, 9)).astype(np.intp) - 1
    n = np.array([*range(1, WATCHED_SURVEYS + 1), len(p)])
    found = np.cumsum(p <= RARE)[n - 1]
    low, high = _wilson_interval(found / n, n)
    return {
        "observed": finite(statistic[shown, 0]).round(2).tolist(),
        "piles": [np.bincount(each, minlength=2 * PILE_BINS).tolist() for each in slots],
        "p": [f"{each:#.2g}" for each in p[shown]],
        "bins": bins[shown].tolist(),
        "histogram": np.bincount(bins, minlength=P_BINS).tolist(),
        "rates": np.column_stack([found / n, low, high]).round(4).tolist(),
    }
