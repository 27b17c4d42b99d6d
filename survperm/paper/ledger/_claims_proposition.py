"""The claims of the paper's proposition: its conditions, its bounds and its conclusion."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from survperm.paper.ledger import _rules as rules
from survperm.paper.ledger._claims_method import EXAMPLE_SEED
from survperm.paper.ledger._rules import Claim, Measured, around
from survperm.paper.studies import GROWTH_LABELS, N_BOUND_SAMPLES, N_GROWTH_SAMPLES, draw_effects

_observed = partial(
    Claim,
    section="2.3",
    lesson="15_checking_the_paper",
    basis="simulation",
    in_paper="Proposition 2.1",
    code="survperm.simulation.make_population",
)
_studied = partial(_observed, study="proposition_study", code="survperm.paper.proposition_study")
_SIZES = (10, 1000)
_GROWTH = "at 1,000 rows a cluster over that at 10"
_ASSUMED = "The paper assumes this condition, and does not claim that its simulations meet it."


def proposition_claims(growth: pd.DataFrame, bounds: pd.DataFrame) -> Iterator[Claim]:
    growth = growth.set_index(["label", "cluster_size"])
    yield from _conditions(growth)
    yield from _remainder(growth)
    yield _our_bound(bounds)


def gap_at_most(nu: np.ndarray, epsilon: np.ndarray, g: np.ndarray) -> float:
    """A bound on Condition 2's gap: the least that ψ can change by when two things swap places.

    They are two errors in a cluster that holds both groups, or the effects of two clusters whose
    counts differ.
    """
    counts = g.sum(axis=1)
    mixed = epsilon[(counts > 0) & (counts < g.shape[1])]
    by_errors = np.diff(np.sort(mixed)).ravel()
    by_effects = np.outer(np.diff(np.unique(counts)), np.diff(np.sort(nu))).ravel()
    changes = np.concatenate([by_errors, by_effects])
    return float(changes[changes > 0].min())


def _conditions(growth: pd.DataFrame) -> Iterator[Claim]:
    # With one seed, the small and the large clusters have the same effects.
    samples = {
        label: [draw_effects(label, size, np.random.default_rng(EXAMPLE_SEED)) for size in _SIZES]
        for label in GROWTH_LABELS
    }
    gaps, meets_both = {}, 0
    for label, (small, large) in samples.items():
        gaps[label] = gap_at_most(*large) / gap_at_most(*small)
        k_small, k_large = (np.ptp(g.sum(axis=1)) for _, _, g in (small, large))
        is_bounded = rules.STAYS_BOUNDED.is_met("", Measured(k_large / k_small))
        meets_both += bool(is_bounded and rules.PERSISTS.is_met("", Measured(gaps[label])))
    yield _observed(
        id="conditions-together",
        in_paper="Condition 2, Condition 3, Condition 4",
        claim="Conditions 2 to 4 can hold together.",
        measure="how many of four labels, the paper's and one made to meet Condition 4, keep "
        "both the gap and K as clusters grow",
        printed="a set of conditions",
        rule=rules.at_least(1),
        measured=Measured(meets_both, kind="at 10 and 1,000 rows a cluster"),
        note="No label can, if the errors are continuous. Condition 3 makes every cluster grow. If "
        "one holds both groups, swapping its two closest errors changes ψ by ever less, against "
        "Condition 2. If none does, some counts are 0 and others grow, against Condition 4.",
    )
    variances = [epsilon.var() for _, epsilon, _ in samples["A"]]
    yield _observed(
        id="condition-1",
        in_paper="Condition 1",
        claim="Condition 1, a finite error variance, holds in the paper's model.",
        measure=f"the variance of ε {_GROWTH}",
        printed="below some M",
        rule=rules.STAYS_BOUNDED,
        measured=Measured(variances[1] / variances[0], kind="one sample of each size"),
        unstated=_ASSUMED,
        note="The paper's errors are normal with one variance, so it holds by construction.",
    )
    yield _observed(
        id="condition-2",
        in_paper="Condition 2",
        claim="Condition 2, a fixed gap between the values of ψ, holds as clusters that contain "
        "both groups grow.",
        measure=f"a bound on it {_GROWTH}, for label A or B",
        printed="stays above some δ > 0",
        rule=rules.PERSISTS,
        measured=Measured(max(gaps["A"], gaps["B"]), kind="one sample of each size"),
        unstated=_ASSUMED,
        note="Under labels A and B the values multiply faster than they spread. Under label C, "
        "shuffles within clusters add no values, and the condition can hold.",
    )
    yield _observed(
        id="condition-3",
        in_paper="Condition 3",
        claim="Condition 3, that C / √n tends to 0 for a smallest cluster of n rows, holds.",
        measure="its value in the paper's samples of 20 clusters of 20",
        printed="tends to 0",
        rule=rules.at_most(1),
        measured=Measured(20 / np.sqrt(20)),
        unstated=_ASSUMED,
        note="It is a limit over ever larger samples, which no one sample meets or breaks. "
        "The figure follows from the paper's sample sizes alone, so it checks nothing.",
        basis="calculation",
    )
    yield _studied(
        id="condition-4",
        in_paper="Condition 4",
        claim="Condition 4, that clusters' counts in group 1 differ by a bounded K, holds for "
        "one of the paper's labels.",
        measure=f"K {_GROWTH}, for the best label",
        printed="stays bounded",
        rule=rules.STAYS_BOUNDED,
        measured=min((_ratio(growth, x, "count_range") for x in "ABC"), key=lambda r: r.value),
        unstated=_ASSUMED,
    )


def _remainder(growth: pd.DataFrame) -> Iterator[Claim]:
    even = growth.loc["even", 10]
    yield _studied(
        id="remainder-bound",
        claim="R is bounded by the sum of the ξ.",
        measure="the share of permutations that break the bound",
        printed="R ≤ K Σ ξ_i",
        rule=rules.at_most(0),
        measured=_mean(even, "r_exceeds"),
        note="|R| ≤ K Σ |ξ_i| does hold, by the triangle inequality.",
    )
    yield _studied(
        id="remainder-mean",
        claim="R has mean 0.",
        printed="0",
        rule=rules.AVERAGES_ZERO,
        measured=_mean(even, "r_mean"),
    )
    share = _mean(even, "r_variance")
    scale = 10**2 / even.variance_bound
    yield _studied(
        id="variance-bound",
        claim="The variance of R has the printed bound.",
        measure="variance over bound, for clusters of 10 that meet Condition 4, with y in units "
        "ten times smaller",
        printed="at most C K / √n",
        rule=rules.at_most(1),
        measured=Measured(share.value * scale, share.low * scale, share.high * scale, share.kind),
        note="The printed bound leaves out the errors' variance M, so it depends on the units: "
        "in those of the paper's simulations the ratio is a hundredth of this. "
        "Algebra gives C K² M / n, which is smaller once √n > K M, and serves the proof as well.",
    )
    yield _studied(
        id="remainder-vanishes",
        claim="Under Conditions 1, 3 and 4, R tends to 0.",
        measure=f"its s.d. {_GROWTH}, for a label of ours that meets Condition 4",
        printed="tends to 0",
        rule=rules.VANISHES,
        measured=_ratio(growth, "even", "r_sd"),
        note="The bound C K² M / n proves convergence in mean square.",
    )
    ratios = {label: _ratio(growth, label, "pvalue_gap") for label in GROWTH_LABELS}
    each = ", ".join(f"{label} {ratio.value:.2f}" for label, ratio in ratios.items())
    yield _studied(
        id="proposition",
        in_paper="Proposition 2.1, equation 15",
        claim="The p-values from estimated and true effects meet as clusters grow.",
        measure=f"their mean distance {_GROWTH}, for the worst of the paper's labels and ours",
        printed="equal in the limit",
        rule=rules.VANISHES,
        measured=max(ratios.values(), key=lambda ratio: ratio.value),
        note=f"No label meets the conditions, but see proposition-bound. By label: {each}.",
        lesson="07_proposition",
    )


def _our_bound(bounds: pd.DataFrame) -> Claim:
    nearest = bounds.iloc[(bounds.disagreement / bounds.bound).argmax()]
    share, error = nearest.disagreement / nearest.bound, nearest.disagreement_se / nearest.bound
    return _observed(
        id="proposition-bound",
        is_ours=True,
        study="bound_study",
        code="survperm.paper.bound_study",
        claim="Our bound on the cost of estimating the effects holds without Conditions 2 to 4.",
        measure="the share of shuffles that the estimates misjudge, over the bound, in the worst "
        f"of {len(bounds)} settings",
        printed="E |p̂ - p| ≤ √(2 M / (π n)) / σ",
        rule=rules.at_most(1),
        measured=around(share, error, N_BOUND_SAMPLES, "99% interval for the mean"),
        note="It assumes independent normal effects of s.d. σ, errors as in Condition 1, groups "
        "and sizes that depend on neither, and n rows in the smallest cluster. Like the "
        "proposition, it takes η as given and ignores the fitting of β.",
    )


def _mean(row: pd.Series, figure: str) -> Measured:
    return around(row[figure], row[f"{figure}_se"], N_GROWTH_SAMPLES, "99% interval for the mean")


def _ratio(growth: pd.DataFrame, label: str, figure: str) -> Measured:
    small, large = (growth.loc[label, size] for size in _SIZES)
    ratio = large[figure] / small[figure]
    error = np.hypot(large[f"{figure}_se"], ratio * small[f"{figure}_se"]) / small[figure]
    return around(ratio, error, N_GROWTH_SAMPLES, "approximate 99% interval")
