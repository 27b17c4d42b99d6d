"""One row of the ledger: what the paper prints, beside what was computed."""

from functools import cache

from survperm.course import plots
from survperm.course.explorers._controls import Control, dropdown
from survperm.course.explorers._explorer import Scene, Stage
from survperm.figures import LINES, NEUTRAL, OBSERVED, add_legend, wrapped
from survperm.paper.ledger import MARKS, LedgerRow, gather, judge_claims


def draw(stage: Stage, claim: str) -> str:
    (axes,) = stage.panels
    row = _ledger()[claim]
    if row.low is not None and row.high is not None:
        axes.plot([row.low, row.high], [0, 0], label="its uncertainty", **LINES["truth"])
    axes.plot(row.computed_value, 0, "o", color="black", label="computed")
    if row.printed_value is not None:
        axes.plot(row.printed_value, 0.12, "v", color=OBSERVED, label="printed")
    if row.thresholds:
        axes.vlines(row.thresholds, -0.15, 0.2, NEUTRAL, "dashed", label="the rule's limit")
    text = wrapped(row.claim, 5)
    axes.text(0, 0.97, text, transform=axes.transAxes, va="top", parse_math=False)
    axes.set(ylim=(-0.5, 1), yticks=[], xlabel="the figure that the rule judges")
    axes.spines["left"].set_visible(False)
    axes.margins(x=0.15)
    # Without a least width, rounding error would fill the axis and look like disagreement.
    left, right = axes.get_xlim()
    reach = max(0.02 * abs(row.computed_value), 0.001)
    axes.set_xlim(min(left, row.computed_value - reach), max(right, row.computed_value + reach))
    axes.locator_params(axis="x", nbins=5)
    axes.ticklabel_format(axis="x", useOffset=False)
    add_legend(axes, ncols=4, loc="lower center")
    plots.set_title(axes, f"{row.in_paper[0].upper()}{row.in_paper[1:]}: {row.verdict}")
    measure = f", which is {row.measure}" if row.measure else ""
    return (
        f"{'We claim' if row.is_ours else 'The paper says'}: {row.printed}. "
        f"Computed: {row.computed} ({row.uncertainty}){measure}. "
        f"The rule, which is {'met' if row.rule_met else 'not met'}: {row.rule} {row.note} "
        f"This is the row {row.id}, and the work is in lesson {row.lesson[:2]}."
    )


def _control() -> dict[str, Control]:
    options = {
        f"{number}. {MARKS[row.verdict][0]} {row.claim}": row.id
        for number, finding in enumerate(gather(tuple(_ledger().values())), 1)
        for row in finding.rows
    }
    return {"claim": dropdown("Claim", options)}


@cache
def _ledger() -> dict[str, LedgerRow]:
    return {row.id: row for row in judge_claims()}


SCENE = Scene(
    draw, {"claim": "ce-family-size-p-cluster"}, columns=1, is_random=False, own_controls=_control
)
