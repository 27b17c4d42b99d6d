"""`repeat`, and the widget that it returns."""

from collections.abc import Sequence
from functools import cache, lru_cache
from numbers import Integral
from typing import Any

import numpy as np

from survperm.core import InputError, RandomSource, resolve_seed, unknown_name
from survperm.course.player import _repeat_records as records
from survperm.course.player._animation import Animation, Stops
from survperm.course.player._controls import (
    SLIDERS,
    Settings,
    checked_methods,
    checked_settings,
    every_stop,
)
from survperm.course.player._repeat_still import repeat_still
from survperm.course.player._shuffles import draw_moves
from survperm.course.player._subject import MOST_ROWS, simulated_sample
from survperm.course.player._surveys import (
    LAYOUT,
    SHUFFLES,
    SURVEYS,
    Draws,
    Surveys,
    draw_surveys,
    multiples,
    shuffle_all,
)
from survperm.course.player._words import RARE, TITLES
from survperm.figures import Picture

_MOST_CLUSTERS = 40


def repeat(
    *,
    methods: str | Sequence[str] = ("iid", "pseudo"),
    dealt: str = "cluster",
    clustering: float = 0.5,
    delta: float = 0,
    size_spread: float = 0,
    effect_sd: float = 0,
    noise_ratio: float = 1,
    share: float = 0.5,
    n_clusters: int = 20,
    cluster_size: int = 10,
    sliders: str | Sequence[str] = ("clustering", "delta", "dealt"),
    rng: RandomSource = 1,
) -> "Repeat":
    """Watch a test on survey after survey, and count how often it finds an effect.

    Parameters
    ----------
    methods
        "iid", "pseudo", "studentized" or "signflip"; or two of them, to test the same surveys.
    dealt, clustering, delta
        As in `watch`.
    size_spread
        How unequal the clusters are: about the standard deviation of their log sizes, up to 1.5.
    effect_sd
        The standard deviation of the effect from one cluster to another, up to 1.
    noise_ratio
        The spread of group 1 within a cluster, as a multiple of group 0's, from 0.25 to 4.
    share
        Of the rows, or of the clusters if they are dealt whole, in group 1: from 0.1 to 0.9.
    n_clusters, cluster_size
        From 4 to 40 clusters, and their mean size. A survey has at most 500 rows.
    sliders
        Which of the settings from `dealt` to `share` have a control. The curve starts on the first.
    rng
        A seed or a Generator, for the surveys and their shuffles.

    Examples
    --------
    >>> repeat(methods="pseudo", delta=0.5)  # doctest: +ELLIPSIS
    <Repeat: 500 simulated surveys of 20 clusters. Power: Pseudo-permutation ...>
    """
    names = checked_methods(methods, [*TITLES])
    settings = checked_settings(
        dealt,
        clustering=clustering,
        delta=delta,
        size_spread=size_spread,
        effect_sd=effect_sd,
        noise_ratio=noise_ratio,
        share=share,
    )
    _check_count("n_clusters", n_clusters, 4, _MOST_CLUSTERS)
    _check_count("cluster_size", cluster_size, 2, MOST_ROWS // n_clusters)
    controls = list(sliders) if isinstance(sliders, list | tuple) else [sliders]
    for name in controls:
        if name not in tuple(settings):
            raise unknown_name("slider", name, settings)
    shape = int(n_clusters), int(n_clusters * cluster_size)
    return Repeat(names, resolve_seed(rng), shape, [*dict.fromkeys(controls)], settings)


def _check_count(name: str, count: Any, low: int, high: int) -> None:
    if not isinstance(count, Integral) or not low <= int(count) <= high:
        raise InputError(f"{name} must be a whole number from {low} to {high}, not {count!r}.")


class Repeat(Animation):
    """The setting "along" names the curve to work out, if any. Without it, a scene has all."""

    def __init__(
        self,
        methods: list[str],
        seed: int,
        shape: tuple[int, int],
        controls: list[Any],
        start: Settings,
    ) -> None:
        self._methods, self._seed, self._shape, self._start = methods, seed, shape, start
        self._curves = [name for name in controls if name in SLIDERS] or ["clustering"]
        # A part that can only ever be multiplied by 0 need not be shuffled.
        self._parts = [
            name
            for name, multiple in multiples(start).items()
            if multiple or name in ("shared", *controls)
        ]
        # A layout takes some megabytes, and a curve needs up to ten of them.
        self._shuffled = lru_cache(10)(self._shuffle)
        self._rates = cache(self._count)
        # A curve across layouts takes seconds, so it waits until the browser asks for it.
        along = "" if self._curves[0] in LAYOUT else self._curves[0]
        super().__init__(controls, {name: start[name] for name in controls} | {"along": along})

    def setup_with(self, stops: Stops) -> dict[str, Any]:
        return records.setup(self._methods, *self._shape) | super().setup_with(stops)

    def scene_at(self, settings: Settings, stops: Stops) -> dict[str, Any]:
        now = self._now(settings)
        surveys, draws = self._shuffled(*(now[name] for name in LAYOUT))
        scene = records.scene(self._methods, surveys, draws, now)
        curves = {
            name: self._curve(name, now, stops, is_wanted=settings.get("along", name) == name)
            for name in self._curves
        }
        verdicts = [records.verdict(rate, now) for rate in self._rates(**now | {"delta": 0.0})]
        return scene | {"curves": curves, "verdicts": verdicts, "settings": settings}

    def summary(self) -> str:
        now = self._now(self._settings)
        rates = "; ".join(
            f"{TITLES[method]} {rate:.1%}"
            for method, rate in zip(self._methods, self._rates(**now), strict=True)
        )
        surveys = f"{SURVEYS} simulated surveys of {self._shape[0]} clusters"
        return f"{surveys}. {records.measure(now)}: {rates}."

    def still(self) -> Picture:
        return repeat_still(self._methods, self.scene_at(self._settings, self._stops))

    def _now(self, settings: Settings) -> Settings:
        return {name: settings.get(name, value) for name, value in self._start.items()}

    def _curve(self, name: str, now: Settings, stops: Stops, *, is_wanted: bool) -> dict[str, Any]:
        values = stops.get(name) or every_stop([name], now)[name]
        rates = [self._rates(**now | {name: value}) for value in values if is_wanted]
        return records.curve(name, values, np.transpose(rates), now)

    def _count(self, **now: Any) -> list[float]:
        surveys, draws = self._shuffled(*(now[name] for name in LAYOUT))
        return [float(np.mean(each.test(surveys.mix(now))[2] <= RARE)) for each in draws]

    def _shuffle(self, *layout: Any) -> tuple[Surveys, list[Draws]]:
        surveys = draw_surveys(self._seed, self._shape, self._parts, *layout)
        sample = simulated_sample(surveys.parts["own"][0], surveys.g[0], surveys.cluster)
        moves = {name: draw_moves(name, sample, self._seed, SHUFFLES) for name in self._methods}
        return surveys, [shuffle_all(name, surveys, sample, moves[name]) for name in self._methods]
