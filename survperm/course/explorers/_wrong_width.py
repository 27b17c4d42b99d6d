"""The shuffles against the true spread of ψ, where the paper's model does not hold."""

from typing import Any

import numpy as np

from survperm.course import plots
from survperm.course.explorers import _samples
from survperm.course.explorers._explorer import Scene, Stage
from survperm.figures import COLOURS, add_legend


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
    counts, edges = np.histogram(null, 64, (-8, 8))
    density, x = counts / len(null) / np.diff(edges), np.linspace(-8, 8, 321)
    right.stairs(density, edges, fill=True, color=COLOURS["pseudo"], alpha=0.7, label="shuffles")
    normal = np.exp(-(x**2) / 2) / np.sqrt(2 * np.pi)
    right.plot(x, normal, label="the truth", color=COLOURS["truth"], linewidth=3)
    right.set(xlabel="ψ, in true standard deviations", ylabel="how often", yticks=[])
    right.set(xlim=(-8, 8), ylim=(0, max(0.8, 1.15 * density.max())))
    add_legend(right, ncols=2, loc="upper center")
    ratio = np.sqrt(np.mean(null**2))
    plots.set_title(right, f"Shuffles reach {ratio:.1f} times as far")
    centre = (
        f" The shuffles centre on {null.mean():.1f}, not on 0." if abs(null.mean()) > 0.5 else ""
    )
    verdict = "That is about right."
    if ratio > 1.25:
        verdict = "That is too far: p-values come out too large, and real effects are missed."
    elif ratio < 0.8:
        verdict = "That is too short: p-values come out too small, and raise false alarms."
    return (
        "The grey curve is how ψ would really vary with fresh outcomes. This sample's shuffles "
        f"reach {ratio:.1f} times as far from 0. {verdict}{centre} "
        f"survperm {'warns about' if result.warning else 'gives no warning for'} this sample."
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


SCENE = Scene(draw, _samples.DEPARTURES)
