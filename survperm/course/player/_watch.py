"""`watch`, and the widget that it returns."""

from collections.abc import Hashable, Sequence
from typing import Any

import pandas as pd

from survperm.core import InputError, RandomSource, resolve_seed
from survperm.course.player import _records
from survperm.course.player._animation import Animation, Stops
from survperm.course.player._controls import Settings, checked_methods, checked_settings
from survperm.course.player._shuffles import BATCH, Shuffles, draw_moves, shuffle, tally
from survperm.course.player._still import player_still
from survperm.course.player._subject import Subject, given, simulated
from survperm.course.player._words import TITLES
from survperm.figures import Picture

_DEFAULTS = {"clustering": 0.5, "delta": 0, "dealt": "cluster"}


def watch(
    data: pd.DataFrame | None = None,
    outcome: Hashable | None = None,
    group: Hashable | None = None,
    *,
    weights: Hashable | None = None,
    clusters: Hashable | None = None,
    methods: str | Sequence[str] = "pseudo",
    dealt: str = "cluster",
    clustering: float = 0.5,
    delta: float = 0,
    rng: RandomSource = 1,
) -> "Player":
    """Watch a permutation test shuffle a sample, and pile up its null distribution.

    Parameters
    ----------
    data, outcome, group, weights, clusters
        As in `survperm.permutation_test`, for at most 500 rows. Without data, the player
        simulates a sample and shows sliders.
    methods
        "iid", "pseudo", "studentized" or "signflip"; or two of them, to stand side by side.
    dealt, clustering, delta
        Where the simulated sample's controls start. Groups are dealt by "person", "leaning" or
        "cluster", which the paper calls "A", "B" and "C"; `clustering` is the share of the variance
        that lies between clusters, up to 0.9; `delta` is the true effect in standard deviations,
        up to 1.
    rng
        A seed or a Generator, for the shuffles and the simulated sample.

    Examples
    --------
    >>> rows = pd.DataFrame({"y": [1, 2, 3, 7, 8, 9], "g": [0, 0, 0, 1, 1, 1]})
    >>> watch(rows, "y", "g", methods="iid")  # doctest: +ELLIPSIS
    <Player: y by g, 6 rows. Ordinary shuffle: p = ... after 1,000 shuffles.>
    """
    names = checked_methods(methods, [*TITLES])
    settings = checked_settings(dealt, clustering=clustering, delta=delta)
    if data is None:
        if any(name is not None for name in (outcome, group, weights, clusters)):
            raise InputError("Columns are named, but there are no data. Pass the DataFrame first.")
        return Player(None, names, resolve_seed(rng), settings)
    if outcome is None or group is None:
        raise InputError("Name the outcome and the group, as in watch(data, 'score', 'programme').")
    if settings != _DEFAULTS:
        raise InputError(
            "dealt, clustering and delta shape the player's own sample, and cannot change your "
            "data. Leave out either them or the data."
        )
    return Player(given(data, outcome, group, weights, clusters), names, resolve_seed(rng), {})


class Player(Animation):
    def __init__(
        self, subject: Subject | None, methods: list[str], seed: int, settings: Settings
    ) -> None:
        self._given, self._methods, self._seed, self._start = subject, methods, seed, settings
        first = subject or simulated(seed, **settings)
        self._moves = [draw_moves(method, first.sample, seed) for method in methods]
        self._frame = _records.frame_for(*self._shuffled(settings), self._moves)
        super().__init__([] if subject else [*_DEFAULTS], settings)

    def setup_with(self, stops: Stops) -> dict[str, Any]:
        setup = _records.setup(*self._shuffled(self._start), self._moves, self._frame)
        return setup | super().setup_with(stops)

    def scene_at(self, settings: Settings, stops: Stops) -> dict[str, Any]:
        return _records.scene(*self._shuffled(settings), self._frame) | {"settings": settings}

    def still(self) -> Picture:
        return player_still(*self._shuffled(self._settings), self._frame)

    def summary(self) -> str:
        subject, results = self._shuffled(self._settings)
        said = "; ".join(
            f"{TITLES[r.method]}: p = {tally(r.comparison)[1][1, 0]:#.2g}" for r in results
        )
        rows = f"{len(subject.sample.y)} {'simulated ' if subject.is_simulated else ''}rows"
        return f"{subject.outcome} by {subject.group}, {rows}. {said} after {BATCH:,} shuffles."

    def _shuffled(self, settings: dict[str, Any]) -> tuple[Subject, list[Shuffles]]:
        subject = self._given or simulated(self._seed, **settings)
        pairs = zip(self._methods, self._moves, strict=True)
        return subject, [shuffle(method, subject.sample, moves) for method, moves in pairs]
