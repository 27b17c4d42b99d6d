"""The shuffles against the true spread of ψ, where the paper's model does not hold."""

from statistics import NormalDist
from typing import Any

import numpy as np

from survperm.course import plots
from survperm.course.explorers import _samples
from survperm.course.explorers._explorer import Scene, Stage
from survperm.figures import COLOURS, add_legend

_REACH = 10  # of the axis, in true standard deviations


def draw(stage: Stage, **settings: Any) -> str:
    left, right = stage.panels
    sample = _samples.clustered(stage.seed, 30, 15, **settings)
    y, g, cluster = (sample[name].to_numpy() for name in ("y", "g", "cluster"))
    result = _samples.tested(sample, "pseudo")
    plots.draw_sample(left, y, g, cluster)
    plots.hold_still(left, y, 5.5)
    sizes = np.bincount(cluster)
    rows = f"{sizes.min()} to {sizes.max()}" if np.ptp(sizes) else sizes[0]
    plots.set_title(left, f"Clusters of {rows} rows; no effect")

    null = result.null_distribution / np.sqrt(_true_variance(g, cluster, **settings))
    # The axis holds still until the pile outgrows it.
    reach = _REACH * np.ceil(max(1, np.abs(null).max() / _REACH))
    density, edges = np.histogram(null, 80, (-reach, reach), density=True)
    right.stairs(density, edges, fill=True, color=COLOURS["pseudo"], alpha=0.7, label="shuffles")
    x = np.linspace(-5, 5, 201)
    normal = np.exp(-(x**2) / 2) / np.sqrt(2 * np.pi)
    right.plot(x, normal, label="the truth", color=COLOURS["truth"], linewidth=3)
    widened = " (axis widened)" if reach > _REACH else ""
    right.set(xlabel=f"ψ ÷ its true spread{widened}", ylabel="how often", yticks=[])
    right.set(xlim=(-reach, reach), ylim=(0, max(0.8, 1.2 * density.max())))
    right.set_xticks(np.linspace(-reach, reach, 5))
    add_legend(right, ncols=2, loc="upper center")
    plots.set_title(right, f"The pile is {null.std():.2f} times as wide")
    return (
        f"The grey curve is how ψ would really vary with fresh outcomes. {_verdict(null)} "
        f"survperm {'warns about' if result.warning else 'gives no warning for'} this sample."
    )


def _verdict(null: np.ndarray) -> str:
    """Width and centre are judged apart: a narrow pile off centre reaches as far as a right one."""
    width, centre = null.std(), null.mean()
    # At these widths a centred pile gives 7.8% and 2.4% false alarms.
    judged = "too narrow" if width < 0.9 else "too wide" if width > 1.15 else "about right"
    place = f" It is off centre, at {centre:.1f}." if abs(centre) > 0.3 else ""
    alarms = 2 * NormalDist().cdf(-np.quantile(np.abs(null), 0.95))
    cost = ", and real effects would be missed" if alarms < 0.024 else ""
    return (
        f"This sample's pile is {width:.2f} times as wide, which is {judged}.{place} Against it, "
        f"{alarms:.1%} of fresh outcomes would be false alarms, where 5% is right{cost}."
    )


def _true_variance(
    g: np.ndarray,
    cluster: np.ndarray,
    clustering: float,
    noise_ratio: float,
    effect_sd: float,
    **_: Any,
) -> float:
    """Of ψ = Σ (g - mean g) y, with the clusters and labels held fixed."""
    contrast = g - g.mean()
    from_effects = clustering * np.sum(np.bincount(cluster, contrast) ** 2)
    from_slopes = effect_sd**2 * np.sum(np.bincount(cluster, contrast * (g - 0.5)) ** 2)
    from_noise = (1 - clustering) * np.sum((contrast * np.where(g, noise_ratio, 1)) ** 2)
    return float(from_effects + from_slopes + from_noise)


SCENE = Scene(
    draw,
    _samples.DEPARTURES,
    on_pages={
        "size_spread": (0, 0.5, 1),
        "noise_ratio": (1, 2, 3),
        "share": (0.2, 0.5, 0.9),
        "effect_sd": (0, 0.5, 1),
    },
)
