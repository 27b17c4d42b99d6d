"""How often each method rejects, scenario by scenario."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from survperm.course.plots._panels import as_percentages
from survperm.figures import LINES, label_axes, legend_label, looks, wrapped

_MOST_PRINTED = 24  # more rates than this leave no room for their figures
_BESIDE_THE_MARK: dict[str, Any] = {
    "xytext": (7, 0),
    "textcoords": "offset points",
    "va": "center",
    "fontsize": 9,
    "bbox": {"color": "white", "alpha": 0.8, "pad": 0},  # it may fall on the 5% line
}


def rates_height(rates: pd.DataFrame) -> float:
    """In inches, with room for the title, the axis and the legend."""
    for_each_mark = 0.17 if len(rates) <= _MOST_PRINTED else 0.05
    lines = max(name.count("\n") + 1 for name in _names(rates.scenario))
    for_each_scenario = 0.12 + max(for_each_mark * rates.method.nunique(), 0.15 * lines)
    return 1.5 + rates.scenario.nunique() * for_each_scenario


def draw_rates(axes: Axes, rates: pd.DataFrame) -> None:
    scenario, names = pd.factorize(rates.scenario)[0], _names(rates.scenario)
    look, is_printed = looks(rates.method), len(rates) <= _MOST_PRINTED
    for i, (method, (colour, _, marker)) in enumerate(look.items()):
        rows = (rates.method == method).to_numpy()
        heights = scenario[rows] + 0.8 * ((i + 0.5) / len(look) - 0.5)
        size, label = 6 if is_printed else 4, legend_label(method)
        axes.plot(rates.rate[rows], heights, marker, color=colour, ms=size, mew=1.5, label=label)
        if is_printed:
            for rate, height in zip(rates.rate[rows], heights, strict=True):
                axes.annotate(percentage(rate), (rate, height), **_BESIDE_THE_MARK)
    axes.axvline(0.05, zorder=0, label="5%: a valid test, with no effect", **LINES["truth"])
    axes.hlines(np.arange(len(names)) + 0.5, -1, 2, color="#eeeeee", zorder=-1)
    axes.set_yticks(range(len(names)), names, fontsize=9, parse_math=False)
    widest = max(rates.rate.max(), 0.1)
    axes.set(xlim=(-0.03 * widest, 1.16 * widest), ylim=(len(names) - 0.5, -0.5))
    label_axes(axes, "share of samples with p ≤ 0.05")
    as_percentages(axes.xaxis)


def percentage(rate: float) -> str:
    """Near 5% a decimal matters."""
    return f"{rate:.1%}" if 0 < rate < 0.0995 or 0.995 <= rate < 1 else f"{rate:.0%}"


def _names(scenarios: pd.Series) -> list[str]:
    return [wrapped(name, 1.8, 9) for name in scenarios.unique()]
