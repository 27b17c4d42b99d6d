"""Section 5's claim of validity: where the test fails, why, and the statistic that mends it."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from survperm.paper.ledger import _rules as rules
from survperm.paper.ledger._rules import Claim, Measured

# Scenarios of `statistic_study`, each with its row's name, its description and a note.
_COUNTEREXAMPLES = {
    "Group 1 in small clusters": (
        "valid-with-unequal-clusters",
        "group 1 has 15 clusters of 3 rows and group 0 has 15 of 30",
        "The sample meets the paper's model η = ν + ε, but not the proposition's Condition 4. "
        "With unequal clusters the text's test also depends on which group is called 1; the "
        "statistic of the author's R package does not.",
    ),
    "Effect varies by cluster": (
        "valid-in-general",
        "the group means are equal but the effect varies between clusters, with s.d. 0.7",
        "The sample meets the paper's null of equal means, but not its model η = ν + ε.",
    ),
}

_claim = partial(
    Claim,
    section="5",
    in_paper="section 5",
    lesson="09_limits",
    basis="simulation",
    code="survperm.permutation_test",
    study="statistic_study",
)
_ours = partial(_claim, is_ours=True, lesson="10_the_mended_test", rule=rules.HOLDS_LEVEL)


def validity_claims(study: pd.DataFrame) -> Iterator[Claim]:
    sizes = study[study.delta == 0].set_index(["scenario", "method"])

    def size(scenario: str, method: str) -> Measured:
        row = sizes.loc[scenario, method]
        return Measured(row.rate, row.low, row.high, "95% Monte Carlo interval")

    for scenario, (name, when, note) in _COUNTEREXAMPLES.items():
        yield _claim(
            id=name,
            claim=f"pseudo is valid in general, and so when {when}.",
            measure="its size at 0.05",
            printed="valid inference",
            rule=rules.at_most(0.075),
            measured=size(scenario, "pseudo"),
            note=note,
        )
        yield _ours(
            id=f"{name}-mended",
            claim=f"With our statistic, the paper's shuffle is sound when {when}.",
            measure="the size of studentized at 0.05",
            printed="about 0.05",
            measured=size(scenario, "studentized"),
        )
    covariate, unequal = "Covariate tied to the group", "Unequal sizes, A"
    yield _claim(
        id="valid-with-fitted-beta",
        section="2.2",
        in_paper="equation 8",
        claim="Fitted residuals may be treated as the model's η.",
        measure="pseudo's size at 0.05 with a covariate that is tied to the group",
        printed="w r = ν + ε, all independent",
        rule=rules.HOLDS_LEVEL,
        measured=size(covariate, "pseudo"),
        note="Equation 6 ties the residuals together, which the model and the proposition ignore. "
        f"With the true β for the fitted one, the size is {size(covariate, 'true_beta').value:.3f}."
        " With unequal clusters the fit is a part of the cause: the true β takes the size from "
        f"{size(unequal, 'pseudo').value:.3f} to {size(unequal, 'true_beta').value:.3f}.",
    )
    papers = sizes[sizes.family == "paper"].xs("studentized", level="method")
    yield _ours(
        id="valid-on-own-designs-mended",
        claim="With our statistic, the paper's shuffle is sound on the paper's own designs, given "
        "the population's clusters and the strata in X.",
        measure=f"the size of studentized furthest from 0.05, over {len(papers)} designs",
        printed="about 0.05",
        measured=size(str((papers.rate - 0.05).abs().idxmax()), "studentized"),
        note="It is not sound under every reading. With each row as its own cluster, and the "
        "strata in its standard error but not in X, the size with rates by both is "
        f"{size('Strata by both', 'studentized').value:.3f}.",
        lesson="15_checking_the_paper",
    )
