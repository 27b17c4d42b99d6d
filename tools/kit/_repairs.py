"""The tests that lie between the paper's and the mended one, which the package does not offer.

Each is a way to shuffle and a statistic, so that a slide can change one thing at a time.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
import pandas as pd

from tools.kit import _facts

Array = np.ndarray
# From the residuals, weights and districts to weighted values, with a row for each shuffle.
Shuffle = Callable[[Array, Array, Array, np.random.Generator], Array]
Statistic = Callable[[Array, Array, Array], Array]


def _dealt(values: Array, w: Array, district: Array, rng: np.random.Generator) -> Array:
    """Toth's two moves. The rows must be in the order of their districts."""
    bars = np.bincount(district, w * values) / np.bincount(district, w)
    at_home = np.argsort(district + rng.random((_facts.SHUFFLES, len(values))))
    new_bars = rng.permuted(np.tile(bars, (_facts.SHUFFLES, 1)), axis=1)
    return new_bars[:, district] + (values - bars[district])[at_home]


def toths(r: Array, w: Array, district: Array, rng: np.random.Generator) -> Array:
    return _dealt(w * r, np.ones(len(w)), district, rng)


def weights_at_home(r: Array, w: Array, district: Array, rng: np.random.Generator) -> Array:
    return w * _dealt(r, w, district, rng)


def flips(r: Array, w: Array, district: Array, rng: np.random.Generator) -> Array:
    return w * r * rng.choice([-1, 1], (_facts.SHUFFLES, district.max() + 1))[:, district]


def psi(eta: Array, g: Array, w: Array) -> Array:
    return eta @ g


def refitted(eta: Array, g: Array, w: Array) -> Array:
    """ψ once the values have had their own weighted mean taken off: the gap, in other units."""
    return eta @ (g - np.average(g, weights=w))


def pvalue(
    survey: pd.DataFrame, shuffle: Shuffle, statistic: Statistic, rng: np.random.Generator
) -> float:
    y, g, w = (survey[name].to_numpy(float) for name in ("score", "programme", "weight"))
    r = y - np.average(y, weights=w)
    pile = statistic(shuffle(r, w, pd.factorize(survey.district)[0], rng), g, w)
    extreme = np.sum(abs(pile) >= abs(statistic(w * r, g, w)) * (1 - 1e-9))
    return (extreme + 1) / (len(pile) + 1)


@cache
def rate(kind: str, shuffle: Shuffle, statistic: Statistic) -> float:
    """How often such a test rejects, over the surveys of `_facts.rate`."""
    if (shuffle, statistic) == (toths, psi):
        return _facts.rate("pseudo", kind)  # so that the paper's test has one figure on all slides
    rng = np.random.default_rng(_facts.SEED)
    pvalues = [pvalue(survey, shuffle, statistic, rng) for survey in _facts.surveys(kind)]
    return float(np.mean(np.array(pvalues) <= _facts.LEVEL))
