"""The ordinary permutation test, one shuffle at a time."""

import numpy as np

from survperm.course import plots
from survperm.course.explorers._explorer import Scene, Stage
from survperm.figures import draw_null


def draw(stage: Stage, draws: int, n_rows: int, delta: float) -> str:
    left, right = stage.panels
    for_sample, for_shuffles = np.random.default_rng(stage.seed).spawn(2)
    g = np.arange(n_rows) % 2
    y = delta * (g - 0.5) + for_sample.standard_normal(n_rows)
    # One row of keys for each shuffle, so that asking for more keeps the earlier ones.
    dealt = g[for_shuffles.random((draws, n_rows)).argsort(axis=1)]
    observed, *null = (2 * np.vstack([g, dealt]) - 1) @ y / (n_rows / 2)
    extreme = int(np.sum(np.abs(null) >= abs(observed) - 1e-12))
    pvalue = (extreme + 1) / (draws + 1)

    plots.draw_shuffle(left, y, g, dealt[-1])
    left.set_xlim(-4, 4)
    plots.set_title(left, f"Shuffle {draws:,} differs by {null[-1]:z.2f}")
    draw_null(right, np.array(null), observed, "iid", xlim=(-3, 3))
    right.set_xlabel("difference in means")
    plots.set_title(right, f"p = ({extreme:,} + 1) / ({draws:,} + 1) = {pvalue:.3g}")
    return (
        f"In the data the groups' means differ by {observed:z.2f}. "
        f"Shuffles at least that far from 0: {extreme:,} of {draws:,}, so p = {pvalue:.3g}."
    )


SCENE = Scene(draw, {"draws": 1, "n_rows": 12, "delta": 0.5})
