"""One pseudo-permutation in four panels, with the shuffles drawn as arrows."""

import numpy as np
from matplotlib.axes import Axes

from survperm.core import ClusterEffects, PseudoValues
from survperm.course.plots._panels import scatter_groups, set_title, side_by_side
from survperm.figures import COLOURS, NEUTRAL, add_legend

_PARTS = ("residual η", "cluster effect", "remainder", "pseudo-value η*")


def draw_steps(
    panels: list[Axes],
    g: np.ndarray,
    effects: ClusterEffects,
    shuffled: PseudoValues,
    step: int,
    least_reach: float = 0,
) -> None:
    data, between, within, total = panels
    nu, epsilon, cluster = effects.nu, effects.epsilon, effects.cluster
    eta = nu[cluster] + epsilon
    x, centres = side_by_side(cluster), np.arange(len(nu)) + 1
    reach = max(least_reach, 1.45 * np.abs([eta, epsilon, shuffled.values]).max()) or 1
    for axes, part in zip(panels, _PARTS, strict=True):
        axes.set(xlim=(0.4, len(nu) + 0.6), ylim=(-reach, reach), ylabel=part)
        axes.set_xticks(centres, map(str, effects.labels), parse_math=False)
        axes.axhline(0, color=NEUTRAL, linewidth=0.5)
    within.set_xlabel("cluster")
    total.set_xlabel("cluster")

    def bars(axes: Axes, heights: np.ndarray, colour: str = COLOURS["pseudo"]) -> None:
        axes.hlines(heights, centres - 0.38, centres + 0.38, color=colour, linewidth=3)

    scatter_groups(data, x, eta, g)
    add_legend(data, ncols=2, loc="upper center")
    set_title(data, f"The data: ψ = {eta @ g:.2f}")
    if step == 0:
        return
    bars(data, nu)

    if step == 1:
        bars(between, nu)
        set_title(between, "Step 1. Cluster effects …")
    else:
        bars(between, nu, "#dddddd")
        bars(between, nu[shuffled.cluster_order])
        _arrows(between, centres[shuffled.cluster_order], centres, nu[shuffled.cluster_order])
        set_title(between, "Step 2. Effects change clusters")

    if step < 3:
        scatter_groups(within, x, epsilon, g)
        set_title(within, "Step 1. … and remainders")
    else:
        scatter_groups(within, x, epsilon[shuffled.row_order], g)
        _arrows(within, x[shuffled.row_order], x, epsilon[shuffled.row_order])
        set_title(within, "Step 3. Remainders change rows")

    if step == 4:
        scatter_groups(total, x, shuffled.values, g)
        bars(total, nu[shuffled.cluster_order])
        set_title(total, f"Step 4. Add up: ψ* = {shuffled.values @ g:.2f}")


def _arrows(axes: Axes, start: np.ndarray, end: np.ndarray, height: np.ndarray) -> None:
    moved = start != end
    if moved.any():
        steps = (end - start)[moved]
        axes.quiver(
            start[moved],
            height[moved],
            steps,
            0 * steps,
            color="#333333",
            angles="xy",
            scale_units="xy",
            scale=1,
            width=0.004,
            headwidth=5,
            zorder=4,
        )
