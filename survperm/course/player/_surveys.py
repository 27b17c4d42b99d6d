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
    p_from_count,
    tie_margin,
)
from survperm.course.player._controls import Settings
from survperm.course.player._shuffles import Moves

SURVEYS, SHUFFLES = 500, 199
LAYOUT = ("dealt", "size_spread", "share")  # the settings that change more than the mix
_BLOCK = 10  # surveys in work at once, which then stay in the processor's cache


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
            statistic /= np.sqrt(variance, out=variance)  # there is always noise, so V is not 0
        observed = np.abs(statistic[:, :1])
        extreme = np.abs(statistic[:, 1:]) >= observed - tie_margin(observed)
        return statistic, extreme, p_from_count(extreme.sum(axis=1), extreme.shape[1], self.exact)


def _mixed(mix: np.ndarray, parts: np.ndarray) -> np.ndarray:
    return (mix @ parts.reshape(len(mix), -1)).reshape(parts.shape[-2:])


def shuffle_all(method: str, surveys: Surveys, sample: Sample, moves: Moves) -> Draws:
    """`sample` is any one of the surveys. Its `moves` serve them all."""
    sample = as_seen_by(method, sample)
    parts = np.array([*surveys.parts.values()])
    if METHODS[method].flips_signs:
        return _flip_all(sample, surveys.g, parts, moves.seed)
    # Each column is an arrangement, the observed one first. A row's stalk goes to its place.
    decks = np.vstack([np.arange(sample.n_clusters), moves.clusters]).T
    places = np.vstack([np.arange(len(sample.y)), moves.rows.argsort(axis=1)]).T.copy()
    sizes, test = np.bincount(sample.cluster), _t_parts if method == "studentized" else _gaps
    blocks = [slice(first, first + _BLOCK) for first in range(0, len(surveys.g), _BLOCK)]
    done = [test(_split(sizes, surveys.g[b], parts[:, b], places), decks) for b in blocks]
    pairs = [each.covariance for each in done if each.covariance is not None]
    return Draws(_joined([each.total for each in done]), _joined(pairs) if pairs else None)


def _joined(blocks: list[np.ndarray]) -> np.ndarray:
    """In C's order, or every mix would copy it."""
    *parts, _, draws = blocks[0].shape
    whole = np.empty((*parts, sum(block.shape[-2] for block in blocks), draws))
    return np.concatenate(blocks, axis=-2, out=whole)


@dataclass(frozen=True)
class _Split:
    """Some surveys, ready for Toth's shuffle. They have equal weights and no covariates."""

    sizes: np.ndarray
    ones: np.ndarray  # rows in group 1, by survey and cluster
    bars: np.ndarray  # by survey, part and cluster
    stalks: np.ndarray  # by survey, part and row
    lands: np.ndarray  # 1 if a stalk lands in group 1, by survey, row and draw


def _split(sizes: np.ndarray, g: np.ndarray, parts: np.ndarray, places: np.ndarray) -> _Split:
    starts, g = np.cumsum(sizes) - sizes, 1.0 * g
    r = (parts - parts.mean(axis=-1, keepdims=True)).transpose(1, 0, 2)
    bars = np.add.reduceat(r, starts, axis=-1) / sizes
    stalks = r - np.repeat(bars, sizes, axis=-1)
    return _Split(sizes, np.add.reduceat(g, starts, axis=-1), bars, stalks, g.take(places, axis=1))


def _gaps(split: _Split, decks: np.ndarray) -> Draws:
    """ψ, as a difference in means. The ordinary shuffle is Toth's with a single cluster."""
    receivers = split.ones.take(decks.argsort(axis=0), axis=1)  # of each bar, in group 1
    psi = split.bars @ receivers + split.stalks @ split.lands
    ones = split.ones.sum(axis=1, keepdims=True)
    return Draws(psi.transpose(1, 0, 2) / (ones * (1 - ones / split.sizes.sum())))


def _t_parts(split: _Split, decks: np.ndarray) -> Draws:
    """Each cluster's score is its bar, fitted again, times its surplus of group 1, plus stalks."""
    sizes, shares = split.sizes, split.sizes / split.sizes.sum()
    scores = split.bars.take(decks, axis=-1)
    scores -= (shares @ scores)[:, :, None]
    scores *= (split.ones - shares * split.ones.sum(axis=1, keepdims=True))[:, None, :, None]
    for cluster, (end, size) in enumerate(zip(np.cumsum(sizes), sizes, strict=True)):
        rows = slice(end - size, end)
        scores[:, :, cluster] += split.stalks[..., rows] @ split.lands[:, rows]
    scores = scores.transpose(1, 0, 3, 2)
    total = scores.sum(axis=-1)
    one_stratum = Strata(np.zeros(len(sizes), dtype=np.intp), np.array([len(sizes)]))
    return Draws(total, one_stratum.covariances(scores, total[..., None]))


def _flip_all(sample: Sample, groups: np.ndarray, parts: np.ndarray, seed: int) -> Draws:
    done = []
    for g, own in zip(groups, parts.transpose(1, 0, 2), strict=True):
        fits = [fit_null_model(replace(sample, y=y, g=g)) for y in own]
        done.append(flip_signs(sample, fits, SHUFFLES, seed))
    total = np.stack([each.total for each in done], axis=-2)
    return Draws(total, np.stack([each.covariance for each in done], axis=-2), done[0].exact)
