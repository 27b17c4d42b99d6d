"""The same shuffles with the true cluster effects and with their estimates."""

import numpy as np

from survperm.core import SubsetSampler, cluster_counts
from survperm.course import plots
from survperm.course.explorers import _samples
from survperm.course.explorers._explorer import Scene, Stage
from survperm.figures import COLOURS, LINES, OBSERVED, add_legend


def draw(stage: Stage, cluster_size: int, n_clusters: int, clustering: float, label: str) -> str:
    left, right = stage.panels
    sample = _samples.clustered(
        stage.seed, n_clusters, cluster_size, clustering=clustering, label=label
    )
    g = _samples.with_both_groups(sample).g.to_numpy() == 1
    n, k = cluster_counts(g, sample.cluster.to_numpy())
    # The test works on residuals. The mean that it takes off is charged to the cluster effects.
    nu, epsilon = sample.nu.to_numpy()[::cluster_size] - sample.y.mean(), sample.epsilon.to_numpy()
    xi = epsilon.reshape(n_clusters, -1).mean(axis=1)

    rng, draws = np.random.default_rng(0), 500
    orders = rng.permuted(np.tile(np.arange(n_clusters), (draws, 1)), axis=1)
    true = nu[orders] @ k + SubsetSampler(epsilon, n, k).draw(rng, draws)
    estimated = true + (xi[orders] - xi) @ k
    observed = abs((sample.y - sample.y.mean())[g].sum())

    # ψ* grows with the sample. Measured in its own typical size, it keeps to one axis.
    gap, spread = (np.sqrt(np.mean(values**2)) for values in (estimated - true, estimated))
    unit = max(spread, np.sqrt(np.mean(true**2)))
    left.axline((0, 0), slope=1, zorder=0, **LINES["truth"])
    left.plot(true / unit, estimated / unit, ".", color=COLOURS["pseudo"], markersize=2.5)
    left.set(xlabel="ψ* with true effects (typical size = 1)", ylabel="ψ* with estimated effects")
    left.set(xlim=(-4, 4), ylim=(-4, 4))
    plots.set_title(left, "Each dot is one shuffle")

    thresholds, pvalues = np.linspace(0, 4, 200), []
    for null, name, line in ((true, "true", "truth"), (estimated, "estimated", "pseudo")):
        shares = plots.tail_shares(null / unit, thresholds)
        right.plot(thresholds, shares, label=f"{name} effects", **LINES[line])
        pvalues.append(np.mean(np.abs(null) >= observed * (1 - 1e-9)))
    right.axvline(observed / unit, color=OBSERVED, linewidth=2, ymax=0.7, label="observed")
    right.set(xlabel="distance of ψ from 0, on the same scale", ylabel="its p-value")
    right.set(xlim=(0, max(4, 1.05 * observed / unit)), ylim=(-0.02, 1.02))
    add_legend(right)
    plots.set_title(right, f"p = {pvalues[0]:.3f} true, {pvalues[1]:.3f} estimated")
    return (
        f"Estimating the cluster effects moves a shuffle's ψ* by about {gap:,.1f}, which is "
        f"{gap / unit:.0%} of its typical size. It moves this sample's p-value by "
        f"{abs(pvalues[0] - pvalues[1]):.3f}. The clusters' numbers of rows in group 1 differ by "
        f"up to {np.ptp(k)}."
    )


SCENE = Scene(
    draw,
    {"cluster_size": 3, "n_clusters": 20, "clustering": 0.2, "label": "B"},
    on_pages={
        "cluster_size": (3, 10, 100, 1000),
        "n_clusters": (5, 10, 20, 40),
        "clustering": (0, 0.2, 0.8),
    },
)
