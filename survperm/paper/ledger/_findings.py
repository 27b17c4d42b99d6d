"""The rows, gathered under the claims that a reader of the paper would name."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from survperm.paper.ledger._rows import NOT_REPRODUCED, REPRODUCED, UNCHECKED, LedgerRow


@dataclass(frozen=True)
class Finding:
    """One of the paper's claims. It is reproduced only if all its rows that can be judged are.

    `repair` is what this project offers in its place, if anything.
    """

    id: str
    claim: str
    evidence: str
    verdict: str
    rows: tuple[LedgerRow, ...]
    repair: str = ""

    @property
    def is_stored(self) -> bool:
        """Whether the verdict rests on a stored study."""
        return any(row.study for row in _deciding(self.rows) or self.rows)


@dataclass(frozen=True, kw_only=True)
class _Topic:
    """`figures` quotes rows' computed values by id, and must read true whatever they are.

    `reading` interprets them. It is shown only while exactly the rows in `failing` fail, and
    `repair` only while our own rows hold.
    """

    rows: str  # a pattern that their ids match
    claim: str
    heading: str  # in lesson 15, over the evidence
    figures: str = ""
    reading: str = ""
    failing: str = ""  # a pattern too
    repair: str = ""
    beside: Mapping[str, str] = field(default_factory=dict)  # rows to show, with their captions


# The weightiest first.
TOPICS = {
    "cluster-samples": _Topic(
        rows=r"clusters-.*-(level|fails)",
        claim="In samples of whole clusters, only the paper's test is sound.",
        heading="Cluster samples",
        figures="Where the groups cluster, its false alarms are {clusters-B-pseudo-level:.1%} and "
        "{clusters-C-pseudo-level:.1%}, and the ordinary test's {clusters-B-iid-fails:.0%} and "
        "{clusters-C-iid-fails:.0%}.",
    ),
    "table-clustered": _Topic(
        rows=r"ce-.*-(p-cluster|p-peak|verdict)",
        claim="Family size and vehicles do not differ in Table 1 (p = 0.313 and 0.3905).",
        heading="Table 1",
        figures="The text's test gives {ce-family-size-p-cluster:.4f} and "
        "{ce-vehicle-p-cluster:.4f}. The statistic of the author's R package gives "
        "{ce-family-size-p-peak:.2f} and {ce-vehicle-p-peak:.2f}.",
        reading="That matches the table.",
        failing=r"ce-(family-size|vehicle)-(p-cluster|verdict)",
        beside={
            "ce-family-size-p-cluster": "Family size, by the text's test",
            "ce-vehicle-p-cluster": "Vehicles, by the text's test",
            "ce-family-size-p-peak": "Family size, by the package's statistic",
            "ce-vehicle-p-peak": "Vehicles, by the package's statistic",
        },
    ),
    "validity": _Topic(
        rows=r"valid-.*",
        claim="The paper's test is valid for complex samples in general.",
        heading="The statistic",
        figures="Its false alarms are {valid-with-unequal-clusters:.0%} if group 1 has the small "
        "clusters, {valid-in-general:.0%} if the effect varies by cluster, and only "
        "{valid-with-fitted-beta:.1%} with a covariate tied to the group.",
        repair="The same shuffle with a mended statistic has "
        "{valid-with-unequal-clusters-mended:.1%} and {valid-in-general-mended:.1%} in the first "
        "two cases. It too has limits.",
    ),
    "conditions": _Topic(
        rows=r"conditions?-.*",
        claim="The proposition's conditions can be met.",
        heading="Conditions 2 to 4 cannot hold together",
        reading="With continuous errors, 2 to 4 exclude one another.",
        failing="conditions-together",
    ),
    "conclusion": _Topic(
        rows=r"proposition(-bound)?",
        claim="Estimating the cluster effects matters ever less as clusters grow.",
        heading="A bound that needs fewer conditions",
        reading="It is so in simulation, under every label.",
        repair="A proof of it for normal effects, without Conditions 2 to 4.",
    ),
    "strata-by-outcome": _Topic(
        rows=r"strata-(outcome|both)-.*",
        claim="If sampling rates follow the outcome, only the paper's test is sound.",
        heading="Stratified samples",
        figures="Neither the rates nor X is given. With rates by outcome and group, its false "
        "alarms are {strata-both-B-pseudo-level-in-x:.1%} with the strata in X, and "
        "{strata-both-B-pseudo-level:.1%} without. By outcome alone, the ordinary test's are "
        "{strata-outcome-iid-size:.1%} (printed: 0.4%).",
        beside={
            "strata-outcome-pseudo-size-in-x": "By outcome: the paper's test, strata in X",
            "strata-outcome-pseudo-size": "By outcome: the paper's test, intercept alone",
            "strata-outcome-iid-size": "By outcome: the ordinary test",
        },
    ),
    "power": _Topic(
        rows=r"power-.*|.*-(power.*|weakest)|label-C-reduces",
        claim="The paper's test costs power, down to that of a t-test on cluster means.",
        heading="Cluster samples",
        figures="Under label C its power is {power-pseudo:.2f} (printed: 0.54).",
        beside={"power-pseudo": "The paper's test", "power-cluster-t": "The t-test"},
    ),
    "table-rest": _Topic(
        rows=r"ce-(rows|clusters|.*-(college|other|p-iid)|iid-significant)",
        claim="Table 1's counts, means and ordinary p-values are as printed.",
        heading="Table 1",
        reading="The counts and means agree to the last digit.",
        beside={"ce-rows": "Rows", "ce-clusters": "Clusters"},
    ),
    "simple-designs": _Topic(
        rows=r"srs-(all-.*|B-iid-level|iid-low|.*-size-.*)|strata-label-.*",
        claim="Both tests are sound in simple random samples, and with strata by group.",
        heading="Simple random samples",
        reading="Each printed size is within chance of ours.",
        beside={
            "srs-pseudo-size-0.05": "Size of the paper's test",
            "srs-iid-size-0.05": "Size of the ordinary test",
        },
    ),
    "simple-sizes": _Topic(
        rows=r"srs-(pair-.*|pseudo-higher)",
        claim="In simple random samples the two tests' sizes are alike (5.3% and 5.2%).",
        heading="Simple random samples",
        figures="What counts as a cluster there is not given. With the population's clusters we "
        "find {srs-pseudo-size-0_05:.1%} and {srs-iid-size-0_05:.1%}.",
        beside={"srs-pair-0.05": "The paper's test's size, less the ordinary one's"},
    ),
    "proof": _Topic(
        rows=r"remainder-.*|variance-bound|same-class|density-.*",
        claim="Equations 9 and 10, and the proof's steps, hold as printed.",
        heading="The proposition",
        reading="Five slips need mending; none harms the argument.",
        failing=r"remainder-(rewritten|bound)|variance-bound|density-.*",
    ),
    "method": _Topic(
        rows=r"iid-exact|null-given-x|residuals-sum|psi-mean|shuffle-is-fair|cluster-effect-error"
        r"|new-values|random-draws|population",
        claim="The shuffle is fair under the paper's model, and is built as described.",
        heading="Equations 9 to 11",
        reading="Equation 11, on which it rests, holds.",
    ),
    "stratifying": _Topic(
        rows=r"strata-(.*-improves|equal-.*)",
        claim="Stratifying improves both tests.",
        heading="Stratified samples",
        figures="Neither strata nor measure is given.",
    ),
}


def finding_of(row_id: str) -> str:
    (name,) = (name for name, topic in TOPICS.items() if re.fullmatch(topic.rows, row_id))
    return name


def gather(rows: tuple[LedgerRow, ...]) -> tuple[Finding, ...]:
    # In a format string, a dot would reach for an attribute.
    values = {row.id.replace(".", "_"): row.computed_value for row in rows}
    return tuple(_find(n, tuple(r for r in rows if r.finding == n), values) for n in TOPICS)


def _deciding(rows: tuple[LedgerRow, ...]) -> list[LedgerRow]:
    return [row for row in rows if row.verdict != UNCHECKED and not row.is_ours]


def _find(name: str, rows: tuple[LedgerRow, ...], values: Mapping[str, float]) -> Finding:
    topic, deciding = TOPICS[name], _deciding(rows)
    failed = [row.id for row in deciding if row.verdict == NOT_REPRODUCED]
    verdict = NOT_REPRODUCED if failed else REPRODUCED if deciding else UNCHECKED
    is_apt = failed == [row.id for row in rows if re.fullmatch(topic.failing, row.id)]
    evidence = f"{topic.figures.format_map(values)} {topic.reading if is_apt else ''}".strip()
    holds = all(row.rule_met for row in rows if row.is_ours)
    repair = topic.repair.format_map(values) if holds else ""
    return Finding(name, topic.claim, evidence, verdict, rows, repair)
