"""How well a cluster's mean estimates its effect."""

import numpy as np

import survperm
from survperm.course import plots
from survperm.course.explorers import _samples
from survperm.course.explorers._explorer import Scene, Stage
from survperm.figures import COLOURS, LINES, NEUTRAL, add_legend


def draw(stage: Stage, sigma_nu: float, sigma_eps: float, cluster_size: int) -> str:
    left, right = stage.panels
    # With clustering 0.5, both parts have variance one half.
    sample = _samples.clustered(stage.seed, 40, cluster_size, clustering=0.5, label="A")
    cluster = sample.cluster.to_numpy()
    nu = np.sqrt(2) * sigma_nu * sample.nu.to_numpy()
    eta = nu + np.sqrt(2) * sigma_eps * sample.epsilon.to_numpy()
    true, estimated = nu[::cluster_size], survperm.cluster_effects(eta, cluster).nu

    shown, centres = cluster < 8, np.arange(1, 9)
    x, dot = plots.side_by_side(cluster[shown]), 4 if cluster_size < 50 else 1.2
    left.plot(x, eta[shown], ".", color=NEUTRAL, markersize=dot, zorder=1, label="row")
    for heights, name, line in ((true, "true effect", "truth"), (estimated, "mean", "pseudo")):
        left.hlines(heights[:8], centres - 0.42, centres + 0.42, label=name, **LINES[line])
    left.set(xlabel="cluster", ylabel="residual", xlim=(0.4, 8.6), xticks=centres)
    plots.hold_still(left, eta[shown], 10)
    add_legend(left, ncols=3, loc="upper center")
    plots.set_title(left, "The first 8 of 40 clusters")

    right.axhline(0, zorder=0, **LINES["truth"])
    right.plot(np.arange(1, 41), estimated - true, "o", color=COLOURS["pseudo"], markersize=4)
    right.set(xlabel="cluster", ylabel="mean − true effect")
    plots.hold_still(right, estimated - true, 5)
    miss = np.sqrt(np.mean((estimated - true) ** 2))
    plots.set_title(right, f"The means miss by about {miss:.2f}")
    if sigma_nu == sigma_eps == 0:
        return "With no variation at all, every residual is 0 and the clustering is undefined."
    return (
        f"A cluster's mean misses its true effect by about {miss:.2f}. Theory expects "
        f"{sigma_eps / np.sqrt(cluster_size):.2f}: the spread within clusters, over the square "
        "root of their size. The clustering, or share of the variance that lies between clusters, "
        f"is {sigma_nu**2 / (sigma_nu**2 + sigma_eps**2):.2f}."
    )


SCENE = Scene(draw, {"sigma_nu": 1, "sigma_eps": 2, "cluster_size": 5})
