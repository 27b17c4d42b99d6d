"""Where the width of the pseudo-permutations comes from."""

import numpy as np

import survperm
from survperm.course import plots
from survperm.course.explorers import _samples
from survperm.course.explorers._explorer import Scene, Stage
from survperm.figures import COLOURS


def draw(stage: Stage, clustering: float, delta: float, label: str) -> str:
    left, right = stage.panels
    sample = _samples.clustered(stage.seed, 20, 20, clustering=clustering, label=label, delta=delta)
    iid, pseudo = (_samples.tested(sample, method) for method in ("iid", "pseudo"))
    as_psi = 1 / sum(1 / size for size in iid.group_sizes)  # from a difference in means
    nulls = {"iid": as_psi * iid.null_distribution, "pseudo": pseudo.null_distribution}
    plots.draw_nulls(left, nulls, pseudo.statistic, reach=120, tallest=0.2)
    left.set_xlabel("the statistic ψ")
    plots.set_title(left, f"iid p = {iid.pvalue:.2g}, pseudo p = {pseudo.pvalue:.2g}")

    eta = survperm.weighted_residuals(sample, "y")
    moments = survperm.null_moments(eta, sample.g, sample.cluster)
    ordinary = survperm.null_moments(eta, sample.g, np.zeros(len(eta)))  # all in one cluster
    shares = np.array([moments.between, moments.within]) / moments.variance
    parts = ["dealing\ncluster effects", "shuffling\nremainders"]
    right.bar_label(right.bar(parts, shares, color=COLOURS["pseudo"]), fmt="{:.0%}", padding=2)
    right.set(ylabel="share of the variance", ylim=(0, 1.12))
    plots.as_percentages(right.yaxis)
    plots.set_title(right, "What gives pseudo its width")
    return (
        f"Dealing the cluster effects gives the shuffles a variance of {moments.between:,.0f}, and "
        f"shuffling the remainders adds {moments.within:,.0f}. The ordinary test's shuffles have "
        f"{ordinary.variance:,.0f} in all, so the paper's are {moments.sd / ordinary.sd:.1f} "
        "times as wide."
    )


SCENE = Scene(draw, {"clustering": 0.2, "delta": 0, "label": "B"})
