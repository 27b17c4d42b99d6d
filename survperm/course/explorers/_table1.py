"""Why the test in the paper's text and its printed Table 1 disagree."""

from functools import cache

from survperm import paper
from survperm.course import plots
from survperm.course.explorers._explorer import Scene, Stage
from survperm.figures import COLOURS


def draw(stage: Stage, outcome: str, swap: bool, centring: str) -> str:
    left, right = stage.panels
    # The shipped totals answer at once, where the rows take a second.
    text, peak = (
        paper.ce_test(outcome, method=method, swap=swap, centring=centring, source="totals")
        for method in ("pseudo", "peak")
    )
    unit = text.standard_error  # no control but the outcome changes it
    nulls = {"pseudo": text.null_distribution / unit, "peak": peak.totals / unit}
    names = {"pseudo": "group 1: the text's ψ*", "peak": "both groups: used by peak"}
    plots.draw_nulls(left, nulls, text.statistic / unit, reach=25, tallest=0.25, names=names)
    left.set_xlabel("sum of pseudo-values, in standard errors")
    plots.set_title(left, "Two sums from the same shuffles")

    printed = _printed_pvalues()[outcome]
    pvalues = {"printed": printed, "the text's test": text.pvalue, "peak": peak.pvalue}
    colours = [COLOURS[name] for name in ("truth", "pseudo", "peak")]
    right.bar_label(right.bar(list(pvalues), list(pvalues.values()), color=colours), padding=2)
    right.set(ylabel="two-sided p-value", ylim=(0, 1.1))
    plots.set_title(right, "Three p-values")
    return (
        f"Table 1 prints p = {printed:g}. The text's test looks at the sum over group 1, and gives "
        f"{text.pvalue:g}. The peak statistic is the largest of that, group 0's sum and the sum "
        f"over both, and gives {peak.pvalue:g}. That last sum swings because cluster effects are "
        "dealt to clusters of other sizes. It ignores the groups, so peak is not a test to use."
    )


@cache
def _printed_pvalues() -> dict[str, float]:
    return paper.table1(source="totals", n_resamples=1).printed_p_cluster.to_dict()


SCENE = Scene(
    draw, {"outcome": "family_size", "swap": False, "centring": "weighted"}, is_random=False
)
