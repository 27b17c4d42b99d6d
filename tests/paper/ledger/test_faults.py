"""Every judged row can change its verdict.

Each fault is planted in what the ledger reads or calls, and names the rows that should notice.
For a row that is not reproduced, the "fault" makes the paper's claim true.
"""

import re
from dataclasses import replace

import numpy as np
import pytest

import survperm
from survperm.core import SubsetSampler
from survperm.paper.ledger import (
    _claims_method,
    _claims_model,
    _claims_proposition,
    _claims_table,
    _ledger,
    gather,
)
from survperm.paper.table_one import _from_totals, _table


def altered(owner, name, change):
    """A fault that passes a function's result through `change`."""

    def plant(patch):
        sound = getattr(owner, name)
        patch.setattr(owner, name, lambda *args, **options: change(sound(*args, **options)))

    return plant


def cells(where, **formulas):
    """Changes columns of a table, in the rows that the query selects."""

    def change(table):
        chosen = table.eval(where)
        return table.assign(
            **{k: table[k].mask(chosen, table.eval(f)) for k, f in formulas.items()}
        )

    return change


def spread(where, **formulas):
    return altered(_ledger, "population_spread", cells(where, **formulas))


def growth(where, **formulas):
    return altered(_ledger, "proposition_study", cells(where, **formulas))


def totals(change):
    def plant(patch):
        for module in (_table, _claims_table):
            altered(module, "load_ce_totals", change)(patch)

    return plant


def without(argument, name):
    def plant(patch):
        sound = getattr(survperm, name)
        patch.setattr(survperm, name, lambda *args, **kw: sound(*args, **kw | {argument: None}))

    return plant


def shuffle_without_clusters(patch):
    def shuffled(eta, clusters, rng):
        return replace(sound(eta, clusters, rng=rng), values=rng.permutation(eta))

    sound = survperm.pseudo_values
    patch.setattr(survperm, "pseudo_values", shuffled)


def one_sided_t(patch):
    from scipy import special

    quantile = special.stdtrit
    patch.setattr(special, "stdtrit", lambda df, p: quantile(df, 0.95 if p == 0.975 else p))


def pseudo_is_iid(table):
    iid = table[table.method == "iid"]
    return table.mask(table.method == "pseudo", iid.set_axis(iid.index + 1)).assign(
        method=table.method
    )


PSEUDO, IID = "method == 'pseudo'", "method == 'iid'"
LARGE = "cluster_size == 1000"

# A fault, and patterns for the ids of the rows that should notice it.
FAULTS = {
    # The method, as the package computes it.
    "the residuals ignore the weights": (without("weights", "weighted_residuals"), "residuals-sum"),
    "the test ignores the clusters": (without("clusters", "permutation_test"), "label-C-reduces"),
    "the cluster effects are shrunk": (
        altered(survperm, "cluster_effects", lambda found: replace(found, nu=0.99 * found.nu)),
        "cluster-effect-error",
    ),
    "the values are merely shuffled": (shuffle_without_clusters, "new-values remainder-identity"),
    "the random draws are zeroed": (altered(SubsetSampler, "draw", np.zeros_like), "random-draws"),
    "ψ is off centre": (spread(PSEUDO, mean_statistic="mean_statistic + 500"), "psi-mean"),
    "the covariates are dropped": (without("covariates", "weighted_residuals"), "null-given-x"),
    "the p-values are halved": (
        altered(survperm, "permutation_test", lambda test: replace(test, pvalue=test.pvalue / 2)),
        "iid-exact",
    ),
    "errors leave their clusters": (
        altered(survperm, "pseudo_values", lambda x: replace(x, row_order=x.row_order[::-1])),
        "shuffle-is-fair",
    ),
    "the dealt values are shrunk": (
        altered(_claims_method, "deal", lambda dealt: replace(dealt, values=0.99 * dealt.values)),
        "same-class",
    ),
    "clusters have no effects": (
        altered(_claims_model, "make_population", cells("g >= 0", eta="epsilon", y="y - nu")),
        "density-of-rows population",
    ),
    "every density is 1": (altered(_claims_model, "_log_normal", lambda _: 0), "density-of-parts"),
    # The proposition.
    "our bound is halved": (
        altered(_ledger, "bound_study", cells("bound > 0", bound="bound / 2")),
        "proposition-bound",
    ),
    "the sign is mended": (
        altered(_claims_method, "_rewritten", np.negative),
        "remainder-rewritten",
    ),
    "the errors are whole numbers": (
        altered(_claims_proposition, "draw_effects", lambda x: (x[0], x[1].round(), x[2])),
        "conditions-together",
    ),
    "R is a tenth of its size, and within its bound": (
        growth("label == 'even'", r_variance="r_variance / 100", r_exceeds="0"),
        "variance-bound remainder-bound",
    ),
    "R is biased": (growth("label == 'even'", r_mean="r_mean + r_sd"), "remainder-mean"),
    "R falls half as far": (growth(LARGE, r_sd="2.5 * r_sd"), "remainder-vanishes"),
    **{
        f"the p-values stay apart under label {label}": (
            growth(f"{LARGE} and label == '{label}'", pvalue_gap="0.003"),
            "proposition",
        )
        for label in "ABC"
    },
    # The simulations.
    "every size is 1.4 times as large": (
        spread("delta == 0", rate="1.4 * rate"),
        "(srs|strata-label|clusters)-.*-level srs-all-iid",
    ),
    "every size is a third": (spread("delta == 0", rate="rate / 3"), "srs-.*-size-0.05 srs-all-.*"),
    "sizes at 0.01 are 0.04": (
        spread("delta == 0 and alpha == 0.01", rate="0.04"),
        "srs-.*-size-0.01",
    ),
    "pseudo is iid": (
        altered(_ledger, "population_spread", pseudo_is_iid),
        "clusters-[BC]-power power-near-t",
    ),
    "iid is sound": (spread(f"delta == 0 and {IID}", rate="alpha"), "clusters-.-iid-fails"),
    "pseudo has no power under label B": (
        spread(f"delta > 0 and label == 'B' and {PSEUDO}", rate="0"),
        "clusters-C-weakest srs-power-alike",
    ),
    "pseudo loses 3% of its power": (spread(PSEUDO, rate="0.97 * rate"), "clusters-A-power"),
    "all power is halved": (spread("delta > 0", rate="rate / 2"), "power-pseudo power-cluster-t"),
    "the t-test is one-sided": (one_sided_t, "power-t-formula"),
    "pseudo is always sound": (
        altered(_ledger, "statistic_study", cells(PSEUDO, rate="0.05")),
        "valid-(with-unequal-clusters|in-general|with-fitted-beta)",
    ),
    "studentized rejects twice as often": (
        altered(_ledger, "statistic_study", cells("method == 'studentized'", rate="2 * rate")),
        "valid-.*-mended",
    ),
    # Table 1.
    "the survey's weights are dropped": (
        totals(cells("n > 0", w="n", w2="n", wy="y", w2y="y", w2y2="y2")),
        "ce-(income|family-size|vehicle|tobacco)-(college|other) ce-(family-size|vehicle)-p-peak",
    ),
    "a cluster is lost": (totals(lambda t: t[t.cluster != "04502"]), "ce-(rows|clusters|n-.*)"),
    "the dealt effects are zeroed": (
        altered(_from_totals, "deal_effects", np.zeros_like),
        "ce-(family-size|vehicle)-p-peak",
    ),
    "the dealt effects are 20 times too large": (
        altered(_from_totals, "deal_effects", lambda sums: 20 * sums),
        "ce-(income|tobacco)-p-(cluster|peak) ce-.*-verdict",
    ),
    "the text's test is peak": (
        altered(_claims_table, "table1", lambda table: table.assign(p_cluster=table.p_peak)),
        "ce-(family-size|vehicle)-p-cluster",
    ),
    "iid's shuffles are 50 times too wide": (
        altered(_from_totals, "iid_test", lambda test: (test[0], 50 * test[1])),
        "ce-.*-p-iid ce-iid-significant",
    ),
}


def verdicts():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SURVPERM_CE", "")
        rows = _ledger.judge_claims()
    return {row.id: row.verdict for row in rows if row.verdict != "cannot be checked as stated"}


def named(patterns, ids):
    return {each for each in ids if re.fullmatch(patterns.replace(" ", "|"), each)}


@pytest.fixture(scope="module")
def sound():
    return verdicts()


def test_every_judged_row_has_a_fault(sound):
    assert set().union(*(named(patterns, sound) for _, patterns in FAULTS.values())) == set(sound)


@pytest.mark.parametrize("fault", FAULTS)
def test_the_rows_notice(fault, sound, monkeypatch):
    plant, patterns = FAULTS[fault]
    plant(monkeypatch)
    found = verdicts()
    assert all(named(pattern, sound) for pattern in patterns.split())
    assert [each for each in named(patterns, sound) if found[each] == sound[each]] == []


def test_noise_for_results_reproduces_no_simulated_finding(monkeypatch):
    rng = np.random.default_rng(1)

    def noise(table):
        figures = table.select_dtypes(float).columns.difference(["alpha", "delta"])
        return table.assign(**{name: rng.random(len(table)) for name in figures})

    for study in ("population_spread", "proposition_study", "statistic_study"):
        altered(_ledger, study, noise)(monkeypatch)
    findings = gather(_ledger.judge_claims())
    assert [each.id for each in findings if each.verdict == "reproduced"] == ["table-rest"]
