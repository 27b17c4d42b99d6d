"""The settings of a simulated survey. One idea has one control, wherever it is shown."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import prod
from numbers import Real
from typing import Any

import numpy as np

from survperm.core import InputError, listing
from survperm.simulation import _as_deal

Settings = dict[str, Any]

DEALS = {
    "person": "dealt by person",
    "leaning": "leaning by cluster",
    "cluster": "dealt by cluster",
}


@dataclass(frozen=True)
class Slider:
    title: str
    step: float
    favourites: tuple[float, ...]  # the stops for a page: both ends, then the most useful first

    @property
    def stops(self) -> list[float]:
        low, high = self.favourites[:2]
        return np.arange(low, high + self.step / 2, self.step).round(2).tolist()


SLIDERS = {
    "clustering": Slider(
        "Clustering", 0.05, (0, 0.9, 0.5, 0.2, 0.7, 0.1, 0.3, 0.8, 0.4, 0.6, 0.05)
    ),
    "delta": Slider("True effect δ", 0.05, (0, 1, 0.5, 0.2, 0.7, 0.3, 0.1, 0.4, 0.6, 0.8, 0.9)),
    "size_spread": Slider("Unequal sizes", 0.25, (0, 1.5, 1, 0.5, 0.25, 0.75, 1.25)),
    "effect_sd": Slider("Effect varies by", 0.1, (0, 1, 0.5, 0.2, 0.8, 0.3, 0.6, 0.4, 0.1)),
    "noise_ratio": Slider("Noise in group 1", 0.25, (0.25, 4, 1, 2, 3, 0.5, 1.5)),
    "share": Slider("Share in group 1", 0.1, (0.1, 0.9, 0.5, 0.2, 0.3, 0.7, 0.8)),
}


def checked_settings(dealt: object, **numbers: Any) -> Settings:
    for name, value in numbers.items():
        low, high = SLIDERS[name].favourites[:2]
        if not isinstance(value, Real) or not low <= float(value) <= high:
            raise InputError(f"{name} must be a number from {low:g} to {high:g}, not {value!r}.")
    return {"dealt": _as_deal(dealt)} | {name: float(value) for name, value in numbers.items()}


def checked_methods(methods: object, offered: Sequence[str]) -> list[str]:
    names: list[Any] = list(methods) if isinstance(methods, list | tuple) else [methods]
    if len(names) not in (1, 2) or any(name not in offered for name in names):
        raise InputError(f"methods must be one or two of {listing(offered)}, not {methods!r}.")
    if names[1:] == names[:1]:
        raise InputError(f"methods names {names[0]!r} twice. Name it once, or beside another.")
    return names


def every_stop(names: Sequence[str], start: Settings) -> dict[str, list[Any]]:
    """Where each control can stand when Python is there to answer it."""
    return {
        name: [*DEALS] if name == "dealt" else sorted({*SLIDERS[name].stops, start[name]})
        for name in names
    }


def fewer_stops(names: Sequence[str], start: Settings, most: int) -> dict[str, list[Any]]:
    """As many stops as make at most so many combinations, but never under five a slider."""

    def first(count: int, name: str) -> list[Any]:
        if name == "dealt":
            return [*DEALS]
        return sorted([*dict.fromkeys([start[name], *SLIDERS[name].favourites])][:count])

    for count in range(12, 4, -1):
        stops = {name: first(count, name) for name in names}
        if prod(map(len, stops.values())) <= most:
            break
    return stops


def control_records(stops: Mapping[str, list[Any]]) -> list[dict[str, Any]]:
    deals = {"title": "Groups", "labels": [*DEALS.values()]}
    return [
        {"name": name, "stops": values}
        | (deals if name == "dealt" else {"title": SLIDERS[name].title})
        for name, values in stops.items()
    ]
