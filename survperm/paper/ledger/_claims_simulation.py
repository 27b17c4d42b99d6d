"""The claims of the paper's section 3, judged on the spread over populations."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd

from survperm.paper.ledger import _rules as rules
from survperm.paper.ledger._rules import Claim, Measured, mean_of, spread_of

_claim = partial(
    Claim,
    section="3",
    lesson="15_checking_the_paper",
    basis="simulation",
    code="survperm.permutation_test",
    study="population_spread",
)
_ALLOCATION = (
    "The paper does not say how many rows come from each stratum. "
    "We have not shown that this accounts for any difference."
)
_STRATA = "The paper does not say which of its three stratifications this design uses."
_CLUSTERS = (
    "The paper does not say what counts as a cluster when rows are drawn one by one. pseudo is "
    "given the population's clusters here."
)
_SRS_CLUSTERS = f"{_CLUSTERS} With each row as its own cluster, it would be the iid test."
_INTERCEPT = "X holds an intercept alone. The row whose id ends in -in-x has the other reading."
_IN_X = (
    "X holds the quarters of η, since section 2.2 puts the design's variables there. "
    "Section 3 does not say what X holds."
)
_LEAD = (
    "A lead, and no more: residuals from the weighted mean, shuffled without weights and compared "
    "through the peak statistic, give a size this small for some allocations (allocation_study)."
)
_READINGS = (("", "", _INTERCEPT), ("_in_x", ", and the strata in X", _IN_X))
_METHODS = ("iid", "pseudo")
_NEAR = rules.clearly_between(-0.05, 0.05)


class Spread:
    """Figures from `population_spread`, each as a Series with one value for each population."""

    def __init__(self, table: pd.DataFrame) -> None:
        self._table = table.set_index(["scenario", "method", "alpha", "population"]).sort_index()

    def __call__(
        self, scenario: str, method: str, alpha: float = 0.05, figure: str = "rate"
    ) -> pd.Series:
        return self._table[figure].loc[scenario, method, alpha]

    def iid_lead(self, scenario: str, alpha: float = 0.05, figure: str = "rate") -> pd.Series:
        return self(scenario, "iid", alpha, figure) - self(scenario, "pseudo", alpha, figure)


def simulation_claims(table: pd.DataFrame) -> Iterator[Claim]:
    spread = Spread(table)
    yield from _simple_random(spread)
    yield from _stratified(spread)
    yield from _by_outcome(spread)
    yield from _clusters(spread)


def _level(
    spread: Spread, design: str, label: str, method: str, where: str, in_x: str = "", **more: Any
) -> Claim:
    return _claim(
        id=f"{design}-{label}-{method}-level{in_x}".replace("_", "-"),
        in_paper={"srs": "Figure 2", "clusters": "Figure 4"}.get(design, "Figure 3"),
        claim=f"{where}, {method} gives sound p-values.",
        measure="its size at 0.05",
        printed="close to the true p-values",
        rule=rules.MATCHES_LEVEL,
        measured=mean_of(spread(f"{design}{in_x}_{label}_null", method)),
        **more,
    )


def _simple_random(spread: Spread) -> Iterator[Claim]:
    claim, where = partial(_claim, in_paper="Figure 2"), "In simple random samples of 60"
    for alpha, sizes in {0.05: ("0.052", "0.053"), 0.01: ("0.01", "0.012")}.items():
        for method, printed in zip(_METHODS, sizes, strict=True):
            yield claim(
                id=f"srs-{method}-size-{alpha}",
                claim=f"{where}, how often {method} rejects a true null at {alpha}.",
                printed=printed,
                rule=rules.inside(printed),
                measured=spread_of(spread("srs_B_null", method, alpha)),
                note=_SRS_CLUSTERS if method == "pseudo" else "",
            )
        yield claim(
            id=f"srs-pair-{alpha}",
            claim=f"{where}, pseudo's size at {alpha} less iid's, on the same samples.",
            printed=f"{float(sizes[1]) - float(sizes[0]):+.3f}",
            rule=rules.inside(*sizes),
            measured=spread_of(-spread.iid_lead("srs_B_null", alpha)),
            unstated=_SRS_CLUSTERS,
            note="That would close this gap, but undo the reported loss of power.",
        )
    yield _level(spread, "srs", "B", "iid", where)
    yield claim(
        id="srs-iid-low",
        claim=f"{where}, iid's p-values are a little too low.",
        measure="its size at 0.05",
        printed="slightly too low",
        rule=rules.clearly_above(0.05),
        measured=mean_of(spread("srs_B_null", "iid")),
        unstated="The only size given for it, 0.052, is too near 0.05 to tell apart here.",
    )
    yield claim(
        id="srs-pseudo-higher",
        claim=f"{where}, pseudo's p-values exceed iid's.",
        measure="the mean excess",
        printed="a little higher",
        rule=rules.clearly_between(0, 0.1),
        measured=mean_of(-spread.iid_lead("srs_B_null", figure="mean_pvalue")),
        unstated=_SRS_CLUSTERS,
    )
    yield claim(
        id="srs-power",
        claim=f"{where}, pseudo has less power at small levels.",
        measure="iid's lead at 0.01",
        printed="lower below 0.02",
        rule=rules.clearly_above(0),
        measured=mean_of(spread.iid_lead("srs_B_effect", 0.01)),
        unstated=_SRS_CLUSTERS,
    )
    yield claim(
        id="srs-power-alike",
        claim=f"{where}, the loss of power is slight at larger levels.",
        measure="iid's lead at 0.05",
        printed="lower only below 0.02",
        rule=_NEAR,
        measured=mean_of(spread.iid_lead("srs_B_effect")),
    )
    yield _claim(
        id="power-cost",
        section="5",
        in_paper="section 5",
        claim="pseudo loses power even where the design is not informative.",
        measure="iid's lead at 0.05 in simple random samples",
        printed="a loss of power",
        rule=rules.clearly_above(0),
        measured=mean_of(spread.iid_lead("srs_B_effect")),
        unstated=_SRS_CLUSTERS,
    )
    for method in _METHODS:
        cells = [spread(f"{d}_{x}_null", method) for d in ("srs", "srs20") for x in "ABC"]
        yield claim(
            id=f"srs-all-{method}",
            claim=f"In simple random samples of 20 or more, {method} is sound for every label.",
            measure="the size furthest from 0.05, over samples of 20 and of 60",
            printed="acceptable",
            rule=rules.HOLDS_LEVEL,
            measured=mean_of(max(cells, key=lambda rates: abs(rates.mean() - 0.05))),
        )


def _stratified(spread: Spread) -> Iterator[Claim]:
    equal, by_group = "With strata sampled at equal rates", "With twice as many rows from group 1"
    for method in _METHODS:
        miss = [abs(spread(f"{d}_B_null", method) - 0.05) for d in ("srs", "strata_equal")]
        yield _claim(
            id=f"strata-{method}-improves",
            in_paper="Figure 3",
            claim=f"Stratifying improves {method}.",
            measure="how much nearer its size is to 0.05",
            printed="improved",
            rule=rules.clearly_above(0),
            measured=mean_of(miss[0] - miss[1]),
            unstated=f"{_STRATA} Nor does it say how improvement was measured.",
        )
    yield _level(spread, "strata_equal", "B", "iid", equal, unstated=_STRATA)
    for in_x, reading, note in _READINGS:
        where = f"{equal}{reading}"
        yield _level(
            spread, "strata_equal", "B", "pseudo", where, in_x, unstated=_STRATA, note=note
        )
    yield _level(spread, "strata_label", "B", "iid", by_group)
    other = "With each row as its own cluster, the size is above 0.06 (limits_study)."
    yield _level(spread, "strata_label", "B", "pseudo", by_group, unstated=_CLUSTERS, note=other)


def _by_outcome(spread: Spread) -> Iterator[Claim]:
    def size(method: str, printed: str, in_x: str, reading: str, note: str) -> Claim:
        return _claim(
            id=f"strata-outcome-{method}-size{in_x}".replace("_", "-"),
            in_paper="Figure 3",
            claim=f"With rates that rise with η{reading}, how often {method} rejects a true null "
            "at 0.05.",
            printed=printed,
            rule=rules.inside(printed),
            measured=spread_of(spread(f"strata_outcome{in_x}_B_null", method)),
            unstated=_ALLOCATION,
            note=note,
        )

    both = "With rates that rise with both η and the label"
    yield size("iid", "0.004", "", "", _LEAD)
    for in_x, reading, note in _READINGS:
        yield size("pseudo", "0.05", in_x, reading, note)
        about = {"unstated": _ALLOCATION, "note": note}
        yield _level(spread, "strata_both", "B", "pseudo", f"{both}{reading}", in_x, **about)
    yield _claim(
        id="strata-both-iid-fails",
        in_paper="Figure 3",
        claim=f"{both}, iid's p-values are unsound.",
        measure="its size at 0.05",
        printed="not reasonable",
        rule=rules.MISSES_LEVEL,
        measured=mean_of(spread("strata_both_B_null", "iid")),
        unstated=_ALLOCATION,
    )


def _clusters(spread: Spread) -> Iterator[Claim]:
    where = "In samples of 20 clusters with label {}".format
    power = partial(_claim, in_paper="Figure 5")
    yield _level(spread, "clusters", "A", "iid", where("A"))
    for label in "ABC":
        yield _level(spread, "clusters", label, "pseudo", where(label))
    yield power(
        id="clusters-A-power",
        claim=f"{where('A')}, the two tests have equal power.",
        measure="iid's lead at 0.05",
        printed="the same",
        rule=rules.clearly_between(-0.02, 0.02),
        measured=mean_of(spread.iid_lead("clusters_A_effect")),
        note=f"{_powers(spread, 'A')} At that ceiling the comparison says little.",
    )
    for label in "BC":
        yield _claim(
            id=f"clusters-{label}-iid-fails",
            in_paper="Figure 4",
            claim=f"{where(label)}, iid's p-values are far too low.",
            measure="its size at 0.05",
            printed="much too small",
            rule=rules.clearly_above(0.1),
            measured=mean_of(spread(f"clusters_{label}_null", "iid")),
        )
        yield power(
            id=f"clusters-{label}-power",
            claim=f"{where(label)}, pseudo has less power.",
            measure="iid's lead at 0.05",
            printed="considerably less",
            rule=rules.clearly_above(0.02),
            measured=mean_of(spread.iid_lead(f"clusters_{label}_effect")),
            note=_powers(spread, label),
        )
    yield power(
        id="clusters-C-weakest",
        claim="In samples of 20 clusters, pseudo has less power with label C than with B.",
        measure="B's lead at 0.05",
        printed="reduced for C in particular",
        rule=rules.clearly_above(0),
        measured=mean_of(
            spread("clusters_B_effect", "pseudo") - spread("clusters_C_effect", "pseudo")
        ),
    )
    for method, printed in [("pseudo", "0.54"), ("cluster_t", "0.562")]:
        yield power(
            id=f"power-{method}".replace("_", "-"),
            claim=f"{where('C')}, the power of {method} at 0.05.",
            printed=printed,
            code="survperm.simulation.run_study",
            rule=rules.inside(printed),
            measured=spread_of(spread("clusters_C_effect", method)),
        )
    yield power(
        id="power-near-t",
        claim=f"{where('C')}, pseudo has about the power of the t-test on cluster means.",
        measure="the t-test's lead at 0.05, on the same samples",
        printed="0.562 against 0.54",
        rule=_NEAR,
        measured=mean_of(
            spread("clusters_C_effect", "cluster_t") - spread("clusters_C_effect", "pseudo")
        ),
    )
    yield power(
        id="power-t-formula",
        claim="The power at 0.05 of a two-sided t-test on 20 values.",
        printed="0.562",
        rule=rules.ROUNDS,
        measured=Measured(_t_power(per_group=10, effect=1)),
        basis="calculation",
        code="scipy.special.nctdtr",
        study="",
        note="Read as ten values in each group, one standard deviation apart.",
    )


def _powers(spread: Spread, label: str) -> str:
    iid, pseudo = (spread(f"clusters_{label}_effect", method).mean() for method in _METHODS)
    return f"The powers are {iid:.3f} for iid and {pseudo:.3f} for pseudo."


def _t_power(per_group: int, effect: float) -> float:
    degrees, shift = 2 * per_group - 2, effect * math.sqrt(per_group / 2)
    from scipy import special

    critical = special.stdtrit(degrees, 0.975)
    return 1 - special.nctdtr(degrees, shift, critical) + special.nctdtr(degrees, shift, -critical)
