"""Many simulated surveys, and a test of them all at once.

An outcome is a mix of a few fixed parts, and the sliders only change the mix. Every shuffle is
linear, so each part is shuffled once, and any mix then costs a sum.
"""

from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from survperm.core import (
    METHODS,
    Sample,
    Strata,
    as_seen_by,
    fit_null_model,
    flip_signs,
    t_values,
    tie_margin,
)
from survperm.course.player._controls import Settings
from survperm.course.player._shuffles import Moves

SURVEYS, SHUFFLES = 500, 199
LAYOUT = ("dealt", "size_spread", "share")  # the settings that change more than the mix
_BLOCK = 20  # surveys in work at once, which then stay in the processor's cache
_PRECISION = 1e-13


def multiples(settings: Settings) -> dict[str, float]:
    """How much of each part an outcome holds."""
    own = (1 - settings["clustering"]) ** 0.5
    return {
        "shared": settings["clustering"] ** 0.5,
        "own": own,
        "delta": settings["delta"],
        "effect_sd": settings["effect_sd"],
        "noise_ratio": own * (settings["noise_ratio"] - 1),
    }


@dataclass(frozen=True)
class Surveys:
    """They have the same clusters, smallest first, and their own groups and outcomes."""

    sizes: np.ndarray
    g: np.ndarray  # by survey and row
    parts: dict[str, np.ndarray]  # each by survey and row

    @property
    def cluster(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    def mix(self, settings: Settings) -> np.ndarray:
        return np.array([multiples(settings)[name] for name in self.parts])

    def outcomes(self, settings: Settings, count: int = SURVEYS) -> np.ndarray:
        return np.tensordot(self.mix(settings), [part[:count] for part in self.parts.values()], 1)


def draw_surveys(
    seed: int, shape: tuple[int, int], parts: list[str], dealt: str, spread: float, share: float
) -> Surveys:
    """The seed fixes the noise for all settings, so that one control changes one thing."""
    rng, (n_clusters, n_rows) = np.random.default_rng([seed, 0]), shape
    sizes = _sizes(n_clusters, n_rows, spread)
    effect, slope = np.repeat(rng.standard_normal((2, SURVEYS, n_clusters)), sizes, axis=2)
    noise, coin = rng.standard_normal((SURVEYS, n_rows)), rng.random((SURVEYS, n_rows))
    lot = rng.random((SURVEYS, n_clusters))
    chosen = np.clip(round(share * n_clusters), 1, n_clusters - 1)
    chances = {
        "person": np.full_like(lot, share),
        "leaning": lot ** (1 / share - 1),  # whose mean is the share
        "cluster": lot.argsort().argsort() < chosen,
    }
    margin = coin - np.repeat(chances[dealt], sizes, axis=1)
    # A survey needs both groups, so the row that came nearest to each is always in it.
    g = (margin < 0) | (margin == margin.min(axis=1, keepdims=True))
    g &= margin < margin.max(axis=1, keepdims=True)
    every = {
        "shared": effect,
        "own": noise,
        "delta": g - 0.5,
        "effect_sd": slope * (g - 0.5),
        "noise_ratio": noise * g,
    }
    return Surveys(sizes, g, {name: every[name] for name in parts})


def _sizes(n_clusters: int, n_rows: int, spread: float) -> np.ndarray:
    """One row each, and the rest in proportion to evenly spaced quantiles of a lognormal."""
    z = np.array([NormalDist().inv_cdf((i + 0.5) / n_clusters) for i in range(n_clusters)])
    reach = np.cumsum([0, *np.exp(spread * z)])
    return np.sort(1 + np.diff(np.rint(reach / reach[-1] * (n_rows - n_clusters)))).astype(np.intp)


@dataclass(frozen=True)
class Draws:
    """The last two axes run over surveys and draws, with the observed arrangement first."""

    total: np.ndarray  # of each part: the gap, or the sum of the scores
    covariance: np.ndarray | None = None  # of each pair of parts, if the statistic is T
    exact: bool = False  # the draws are all that there are

    def test(self, mix: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The statistics of a mix of the parts, which of the draws are extreme, and each p."""
        statistic = _mixed(mix, self.total)
        if self.covariance is not None:
            variance = _mixed(np.outer(mix, mix).ravel(), self.covariance)
            statistic = t_values(statistic, variance, float(variance[:, 0].mean()), _PRECISION)
        observed = np.abs(statistic[:, :1])
        extreme = np.abs(statistic[:, 1:]) >= observed - tie_margin(observed, _PRECISION)
        own = 0 if self.exact else 1
        return statistic, extreme, (extreme.sum(axis=1) + own) / (extreme.shape[1] + own)


def _mixed(mix: np.ndarray, parts: np.ndarray) -> np.ndarray:
    return (mix @ parts.reshape(len(mix), -1)).reshape(parts.shape[-2:])


def shuffle_all(method: str, surveys: Surveys, sample: Sample, moves: Moves) -> Draws:
    """`sample` is any one of the surveys. Its `moves` serve them all."""
    sample = as_seen_by(method, sample)
    parts = np.array([*surveys.parts.values()])
    if METHODS[method].flips_signs:
        return _flip_all(sample, surveys.g, parts, moves.seed)
    blocks = [slice(first, first + _BLOCK) for first in range(0, len(surveys.g), _BLOCK)]
    # The observed arrangement, then the shuffles. A row's stalk goes where `places` says.
    decks = np.vstack([np.arange(sample.n_clusters), moves.clusters])
    places = np.vstack([np.arange(len(sample.y)), moves.rows.argsort(axis=1)])
    sizes = np.bincount(sample.cluster)
    done = [_deal_all(method, sizes, surveys.g[b], parts[:, b], decks, places) for b in blocks]
    total = np.concatenate([each.total for each in done], axis=-2)
    pairs = [each.covariance for each in done if each.covariance is not None]
    return Draws(total, np.concatenate(pairs, axis=-2) if pairs else None)


def _deal_all(
    method: str,
    sizes: np.ndarray,
    g: np.ndarray,
    parts: np.ndarray,
    decks: np.ndarray,
    places: np.ndarray,
) -> Draws:
    """Toth's shuffle, for equal weights and no covariates. The ordinary one has one cluster."""
    starts, share = np.cumsum(sizes) - sizes, g.mean(axis=1, keepdims=True)
    r = parts - parts.mean(axis=-1, keepdims=True)
    bars = np.add.reduceat(r, starts, axis=-1) / sizes
    stalks = (r - np.repeat(bars, sizes, axis=-1)).transpose(1, 0, 2)
    ones = np.add.reduceat(1.0 * g, starts, axis=-1)

    # By part, survey, draw and cluster: the bar dealt, and the stalks that land in group 1.
    dealt = bars.take(decks, axis=-1)
    lands = (1.0 * g).take(places.T, axis=1)
    spans = [slice(start, start + size) for start, size in zip(starts, sizes, strict=True)]
    within = np.array([stalks[..., span] @ lands[:, span] for span in spans]).transpose(2, 1, 3, 0)
    if method != "studentized":
        psi = (dealt @ ones[..., None])[..., 0] + within.sum(axis=-1)
        return Draws(psi / (sizes.sum() * share * (1 - share)))
    dealt -= (dealt @ (sizes / sizes.sum()))[..., None]  # each draw is fitted again
    dealt *= (ones - sizes * share)[:, None]
    scores = np.add(dealt, within, out=dealt)
    one_stratum = Strata(np.zeros(len(sizes), dtype=np.intp), np.array([len(sizes)]))
    return Draws(scores.sum(axis=-1), one_stratum.covariances(scores))


def _flip_all(sample: Sample, groups: np.ndarray, parts: np.ndarray, seed: int) -> Draws:
    done = []
    for g, own in zip(groups, parts.transpose(1, 0, 2), strict=True):
        fits = [fit_null_model(replace(sample, y=y, g=g)) for y in own]
        done.append(flip_signs(sample, fits, SHUFFLES, seed))
    total = np.stack([each.total for each in done], axis=-2)
    return Draws(total, np.stack([each.covariance for each in done], axis=-2), done[0].exact)
