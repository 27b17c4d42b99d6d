"""What a design does to a sample, and what the weights undo."""

import numpy as np

from survperm.course import plots
from survperm.course.explorers import _samples
from survperm.course.explorers._controls import CONTROLS
from survperm.course.explorers._explorer import Scene, Stage
from survperm.figures import LINES, NEUTRAL, add_legend
from survperm.simulation import DESIGNS


def draw(stage: Stage, clustering: float, design: str, label: str) -> str:
    left, right = stage.panels
    population = _samples.population(clustering, label)
    sample = DESIGNS[design](population, np.random.default_rng(stage.seed))
    y, g, w = (sample[name].to_numpy() for name in ("y", "g", "weight"))
    plots.scatter_groups(left, sample.cluster.to_numpy(), y, g, 3 + w / 9)
    left.set(xlabel="cluster (larger marks weigh more)", ylabel="outcome y", xlim=(-10, 510))
    plots.hold_still(left, y, 3.6)
    add_legend(left, ncols=2, loc="upper center")
    plots.set_title(left, f"{len(y)} rows from {sample.cluster.nunique()} of 500 clusters")

    quarter = np.searchsorted(np.quantile(population.y, [0.25, 0.5, 0.75]), y)
    right.axhline(0.25, zorder=0, label="population", **LINES["truth"])
    for name, side, weights, face in (
        ("unweighted", -1, w**0, "white"),
        ("weighted", 1, w, NEUTRAL),
    ):
        shares = np.bincount(quarter, weights, 4) / weights.sum()
        right.bar(np.arange(4) + side / 6, shares, 1 / 3, color=face, ec=NEUTRAL, label=name)
    right.set_xticks(range(4), ["lowest", "second", "third", "highest"])
    right.set(xlabel="quarter of the population, by y", ylabel="share of the sample", ylim=(0, 0.8))
    plots.as_percentages(right.yaxis)
    add_legend(right, ncols=2, loc="upper center")
    plain, weighted = y.mean(), np.average(y, weights=w)
    plots.set_title(right, f"Mean {plain:z.2f}; weighted, {weighted:z.2f}")
    people = f"{w.min():.0f} to {w.max():.0f}" if np.ptp(w) else f"{w[0]:.0f}"
    return (
        f"The population's mean is {population.y.mean():z.2f}. This sample's is {plain:z.2f} "
        f"unweighted and {weighted:z.2f} weighted. Each row stands for {people} people: "
        f"that is its weight.{'' if np.ptp(w) else ' Equal weights change nothing.'}"
    )


SCENE = Scene(
    draw,
    {"clustering": 0.985, "design": "strata_outcome", "label": "B"},
    on_pages={"design": list(CONTROLS["design"].options.values())},
    samples_on_pages=5,
)
