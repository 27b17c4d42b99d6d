"""The picture of the explorers that repeat the sampling."""

import pandas as pd

from survperm.course import plots
from survperm.course.explorers._explorer import Stage
from survperm.figures import COLOURS, LINES
from survperm.simulation import _Design, run_study, summarise

N_SAMPLES = 300


def draw_study(
    stage: Stage, rows: pd.DataFrame | None, design: str | _Design, methods: list[str], delta: float
) -> str:
    """The last method's p-values on the left, and how often each method rejects on the right."""
    left, right = stage.panels
    results = run_study(
        rows,
        design,
        methods,
        n_samples=N_SAMPLES,
        n_resamples=199,
        rng=stage.seed,
        workers=1,
        progress=lambda done: stage.progress(done / N_SAMPLES),
    ).dropna()
    rates = summarise(results)
    plots.draw_pvalues(left, results.pvalue[results.method == methods[-1]].to_numpy(), methods[-1])
    left.set_ylim(0, 1.15)
    plots.set_title(left, "Each sample gives one p-value")

    whiskers = [rates.rate - rates.low, rates.high - rates.rate]
    bars = right.bar(methods, rates.rate, 0.6, yerr=whiskers, color=[COLOURS[m] for m in methods])
    right.bar_label(bars, fmt="{:.0%}", padding=2)
    right.tick_params(axis="x", labelsize=10 if len(methods) < 4 else 8)
    right.axhline(0.05, alpha=0.7, **LINES["truth"])
    right.set(xlabel="test (whiskers: 95% intervals)", ylabel="share with p ≤ 0.05")
    right.set(xlim=(-0.7, len(methods) - 0.3), ylim=(0, 1.15))
    plots.as_percentages(right.yaxis)
    plots.set_title(right, "Power: real effects found" if delta else "False alarms")
    found = "; ".join(
        f"in {row.rate:.0%} with {plots.IN_WORDS[row.method]} ({row.low:.0%} to {row.high:.0%})"
        for row in rates.itertuples()
    )
    count = f"Over {rates.n_samples[0]} samples, that happens {found}."
    if delta:
        return (
            f"The effect is real, so each p ≤ 0.05 finds it. {count} "
            "Finds count only for a test that keeps to 5% when there is no effect."
        )
    return f"With no effect, each p ≤ 0.05 is a false alarm. {count} A valid test has about 5%."
