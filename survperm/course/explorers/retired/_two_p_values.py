"""One clustered sample, under the ordinary test and the paper's."""

from survperm.course import plots
from survperm.course.explorers import _samples
from survperm.course.explorers._explorer import Scene, Stage


def draw(stage: Stage, clustering: float, delta: float) -> str:
    left, right = stage.panels
    sample = _samples.clustered(stage.seed, 20, 20, clustering=clustering, label="C", delta=delta)
    iid, pseudo = (_samples.tested(sample, method) for method in ("iid", "pseudo"))
    plots.draw_sample(left, *(sample[name].to_numpy() for name in ("y", "g", "cluster")))
    plots.hold_still(left, sample.y, 4.2)
    plots.set_title(left, f"The groups' means differ by {iid.estimate:z.2f}")

    as_difference = sum(1 / size for size in pseudo.group_sizes)  # turns ψ into that difference
    nulls = {"iid": iid.null_distribution, "pseudo": as_difference * pseudo.null_distribution}
    plots.draw_nulls(right, nulls, iid.estimate, reach=2, tallest=0.3)
    right.set_xlabel("difference in means")
    plots.set_title(right, f"iid p = {iid.pvalue:.2g}, pseudo p = {pseudo.pvalue:.2g}")
    truth = f"The true effect is {delta:g}." if delta else "There is no true effect."
    return (
        f"{truth} The ordinary test, which ignores the clusters, gives p = {iid.pvalue:.2g}. "
        f"The paper's test, which keeps the sample clustered, gives p = {pseudo.pvalue:.2g}."
    )


# In this first sample chance favours group 1, so raising the effect adds to the evidence.
SCENE = Scene(draw, {"clustering": 0.5, "delta": 0}, first_seed=3)
