"""One pseudo-permutation of sixteen rows, step by step."""

import numpy as np

import survperm
from survperm.course import plots
from survperm.course.explorers import _samples
from survperm.course.explorers._explorer import Scene, Stage


def draw(stage: Stage, step: int, shuffle: int, clustering: float, delta: float, label: str) -> str:
    sample = _samples.clustered(stage.seed, 4, 4, clustering=clustering, label=label, delta=delta)
    eta = survperm.weighted_residuals(_samples.with_both_groups(sample), "y")
    names = np.array(list("abcd"))[sample.cluster]
    shuffled = survperm.pseudo_values(eta, names, rng=shuffle)
    effects = survperm.cluster_effects(eta, names)
    g = sample.g.to_numpy()
    plots.draw_steps(stage.panels, g, effects, shuffled, step, least_reach=3)
    bars, dealt_bars = (
        f"{nu[effects.cluster] @ g:z.2f}" for nu in (effects.nu, effects.nu[shuffled.cluster_order])
    )
    rest, dealt_rest = (
        f"{epsilon @ g:z.2f}" for epsilon in (effects.epsilon, effects.epsilon[shuffled.row_order])
    )
    readings = (
        f"The weighted residuals η. The triangles add up to ψ = {eta @ g:z.2f}.",
        f"Each η is a bar plus a remainder. Of ψ, bars give {bars} and remainders {rest}.",
        f"The bars change clusters, and their part of the sum goes from {bars} to {dealt_bars}.",
        f"The remainders change rows, and their part goes from {rest} to {dealt_rest}.",
        f"New bars {dealt_bars} and new remainders {dealt_rest}: ψ* = {shuffled.values @ g:z.2f}.",
    )
    return f"Step {step} of 4. {readings[step]}"


SCENE = Scene(draw, {"step": 1, "shuffle": 2, "clustering": 0.7, "delta": 0, "label": "B"}, rows=2)
