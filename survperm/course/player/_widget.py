"""`watch`, and the widget that it returns."""

import json
from base64 import b64encode
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import anywidget
import numpy as np
import pandas as pd
import traitlets

from survperm.core import InputError, RandomSource, listing, resolve_seed
from survperm.course.player import _records
from survperm.course.player._assets import script, stylesheet
from survperm.course.player._shuffles import BATCH, Shuffles, draw_moves, shuffle, tally
from survperm.course.player._still import still
from survperm.course.player._subject import (
    DEALS,
    SLIDER_ENDS,
    Subject,
    check_settings,
    given,
    simulated,
)
from survperm.course.player._words import TITLES

_DEFAULTS = {"dealt": "cluster", "clustering": 0.5, "delta": 0}
_SLIDER_TITLES = {"clustering": "Clustering", "delta": "True effect δ"}
_STOPS = {
    name: np.arange(0, end + 0.01, 0.05).round(2).tolist() for name, end in SLIDER_ENDS.items()
}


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
        "iid", "pseudo" or "signflip"; or two of them, to stand side by side.
    dealt, clustering, delta
        Where the simulated sample's controls start. Groups are dealt by "person", "leaning" or
        "cluster"; `clustering` is the share of the variance that lies between clusters, up to
        0.9; `delta` is the true effect in standard deviations, up to 1.
    rng
        A seed or a Generator, for the shuffles and the simulated sample.

    Examples
    --------
    >>> rows = pd.DataFrame({"y": [1, 2, 3, 7, 8, 9], "g": [0, 0, 0, 1, 1, 1]})
    >>> watch(rows, "y", "g", methods="iid")  # doctest: +ELLIPSIS
    <Player: y by g, 6 rows. Ordinary shuffle: p = ... after 1,000 shuffles.>
    """
    names = list(methods) if isinstance(methods, list | tuple) else [methods]
    if len(names) not in (1, 2) or any(name not in tuple(TITLES) for name in names):
        raise InputError(f"methods must be one or two of {listing(TITLES)}, not {methods!r}.")
    if names[1:] == names[:1]:
        raise InputError(f"methods names {names[0]!r} twice. Name it once, or beside another.")
    settings = {"dealt": dealt, "clustering": clustering, "delta": delta}
    check_settings(settings)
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


def as_json(record: object) -> str:
    return json.dumps(record, separators=(",", ":"), allow_nan=False)


class Player(anywidget.AnyWidget):
    _esm = script("widget")
    _css = stylesheet()

    # As JSON text, because ipywidgets would walk through every number of a list.
    _setup = traitlets.Unicode().tag(sync=True)
    _scene = traitlets.Unicode().tag(sync=True)
    _settings = traitlets.Dict().tag(sync=True)

    def __init__(
        self, subject: Subject | None, methods: list[Any], seed: int, settings: dict[str, Any]
    ) -> None:
        self._given, self._methods, self._seed = subject, methods, seed
        settings = {key: float(v) if key in SLIDER_ENDS else v for key, v in settings.items()}
        self._start = settings
        first = subject or simulated(seed, **settings)
        self._moves = [draw_moves(method, first.sample, seed) for method in methods]
        self._frame = _records.frame_for(*self._shuffled(settings), self._moves)
        super().__init__(
            _setup=as_json(self.setup_with(self.controls(_STOPS))),
            _scene=as_json(self.scene_at(settings)),
            _settings=settings,
        )
        self.observe(self._follow_controls, "_settings")

    def controls(self, stops: Mapping[str, Sequence[float]]) -> list[dict[str, Any]]:
        """The sliders, which stop at these values and at their first, and the list of deals."""
        if self._given:
            return []
        sliders = [
            {"name": name, "title": title, "stops": sorted({*stops[name], self._start[name]})}
            for name, title in _SLIDER_TITLES.items()
        ]
        deals = {"name": "dealt", "title": "Groups", "stops": [*DEALS], "labels": [*DEALS.values()]}
        return [*sliders, deals]

    def setup_with(self, controls: list[dict[str, Any]]) -> dict[str, Any]:
        setup = _records.setup(*self._shuffled(self._start), self._moves, self._frame)
        return setup | {"controls": controls, "start": self._start}

    def scene_at(self, settings: dict[str, Any]) -> dict[str, Any]:
        return _records.scene(*self._shuffled(settings), self._frame) | {"settings": settings}

    def summary(self) -> str:
        subject, results = self._shuffled(self._settings)
        results = "; ".join(
            f"{TITLES[r.method]}: p = {tally(r.comparison)[1][1, 0]:#.2g}" for r in results
        )
        rows = f"{len(subject.sample.y)} {'simulated ' if subject.is_simulated else ''}rows"
        return f"{subject.outcome} by {subject.group}, {rows}. {results} after {BATCH:,} shuffles."

    def _shuffled(self, settings: dict[str, Any]) -> tuple[Subject, list[Shuffles]]:
        subject = self._given or simulated(self._seed, **settings)
        pairs = zip(self._methods, self._moves, strict=True)
        return subject, [shuffle(method, subject.sample, moves) for method, moves in pairs]

    def _follow_controls(self, _change: object) -> None:
        self._scene = as_json(self.scene_at(self._settings))

    def __repr__(self) -> str:
        return f"<Player: {self.summary()}>"

    # ipywidgets 7 would show the widget through this hook, and lose the still.
    _ipython_display_ = None

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and a still picture for readers without a kernel."""
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        png = still(*self._shuffled(self._settings), self._frame).png()
        return data | {"image/png": b64encode(png).decode(), "text/plain": repr(self)}, metadata
