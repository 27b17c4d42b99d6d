"""The explorers' controls. One idea has one control, with one name, in every lesson."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import ipywidgets as widgets
import numpy as np

from survperm.core import InputError, listing


@dataclass(frozen=True)
class Control:
    label: str
    options: Mapping[str, Any]  # each value, under the text shown for it
    is_slider: bool = True

    def widget(self, value: Any) -> widgets.ValueWidget:
        if value not in self.options.values():
            choices = listing(self.options.values())
            raise InputError(f"{self.label} cannot be {value!r}. Choose from {choices}.")
        is_wide = max(map(len, self.options)) > 32
        shared = {
            "options": list(self.options.items()),
            "value": value,
            "description": self.label,
            "style": {"description_width": "175px"},
            "layout": {"width": "660px" if is_wide else "440px", "max_width": "100%"},
        }
        if self.is_slider:
            return widgets.SelectionSlider(continuous_update=False, **shared)
        return widgets.Dropdown(**shared)


def slider(label: str, *values: float) -> Control:
    return Control(label, {f"{value:,g}": value for value in values})


def dropdown(label: str, options: Mapping[str, Any]) -> Control:
    return Control(label, options, is_slider=False)


def _steps(first: float, last: float, step: float) -> list[float]:
    return np.arange(first, last + step / 2, step).round(2).tolist()


CONTROLS = {
    # 0.985 is the paper's: 4² / (4² + 0.5²).
    "clustering": slider("Clustering", *_steps(0, 0.95, 0.05), 0.985),
    "delta": slider("True effect", *_steps(0, 0.5, 0.05), *_steps(0.6, 2, 0.1)),
    "label": dropdown(
        "Groups are",
        {"dealt by person (A)": "A", "leaning by cluster (B)": "B", "dealt by cluster (C)": "C"},
    ),
    "design": dropdown(
        "Design",
        {
            "Simple random": "srs",
            "Strata, equal rates": "strata_equal",
            "Strata by group": "strata_label",
            "Strata by outcome": "strata_outcome",
            "Strata by both": "strata_both",
            "Strata, crossed rates": "strata_crossed",
            "20 whole clusters": "clusters",
        },
    ),
    "n_clusters": slider("Number of clusters", 2, 3, 5, 10, 20, 30, 40),
    "cluster_size": slider("Rows in each cluster", 1, 2, 3, 5, 10, 20, 50, 100, 200, 500, 1000),
    "n_rows": slider("Rows", 4, 6, 8, 12, 16, 24, 40, 60, 100),
    "draws": slider("Shuffles", *range(1, 11), 19, 49, 99, 199, 499, 999, 4999),
    "sigma_nu": slider("Spread between clusters", *_steps(0, 4, 0.25)),
    "sigma_eps": slider("Spread within clusters", *_steps(0, 4, 0.25)),
    "step": slider("Step", 0, 1, 2, 3, 4),
    "shuffle": slider("Shuffle number", *range(1, 21)),
    "size_spread": slider("Unequal sizes", *_steps(0, 1.25, 0.25)),
    "noise_ratio": slider("Noise in group 1", 0.25, 0.5, 1, 1.5, 2, 3, 4),
    "share": slider("Share in group 1", *_steps(0.1, 0.9, 0.1)),
    "effect_sd": slider("Effect varies by", *_steps(0, 1, 0.1)),
    "outcome": dropdown(
        "Outcome",
        {
            "Income": "income",
            "Family size": "family_size",
            "Has a vehicle": "vehicle",
            "Buys tobacco": "tobacco",
        },
    ),
    "swap": dropdown("Group 1", {"Graduates, as in the paper": False, "The others": True}),
    "centring": dropdown(
        "Residuals",
        {
            "weight × (y − weighted mean), as in the paper": "weighted",
            "weight × y, less its mean": "after_weighting",
            "weight × (y − unweighted mean)": "unweighted",
        },
    ),
}
