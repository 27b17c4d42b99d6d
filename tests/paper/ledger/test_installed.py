"""A fault in the core opens the summary, and other random numbers raise no alarm."""

from dataclasses import replace

import numpy as np
import pytest

from survperm import paper
from survperm.cli import main
from survperm.core import NullDistribution
from survperm.core.methods import _pseudo, _table
from survperm.core.sample import _residuals
from survperm.paper.ledger import _installed, _ledger
from survperm.paper.studies import SEEDS


def weights_dropped_from_eta(patch):
    def unweighted(sample, fit, *draws):
        return _pseudo.pseudo_test(sample, replace(fit, w=np.ones_like(fit.w)), *draws)

    patch.setitem(_table.METHODS, "pseudo", replace(_table.METHODS["pseudo"], linear=unweighted))


def unweighted_fit(patch):
    sound = _residuals.residuals
    patch.setattr(_residuals, "residuals", lambda y, x, w, *more: sound(y, x, w**0, *more))


def one_tailed_count(patch):
    sound = NullDistribution.extreme
    patch.setattr(
        NullDistribution,
        "extreme",
        lambda self, _: sound(self, "greater" if self.statistic > 0 else "less"),
    )


def frozen(part):
    """One of the two shuffles is left out, so its part of ψ* keeps the value that it has in ψ."""

    def test(sample, fit, *draws):
        eta = fit.w * fit.r
        effects = _pseudo.split(eta, sample.cluster)[0][sample.cluster]
        still = effects if part == "effects" else eta - effects
        moving = _pseudo.pseudo_test(sample, replace(fit, r=(eta - still) / fit.w), *draws)
        kept = still[sample.g].sum()
        return replace(moving, statistic=moving.statistic + kept, null=moving.null + kept)

    broken = replace(_table.METHODS["pseudo"], linear=test)
    return lambda patch: patch.setitem(_table.METHODS, "pseudo", broken)


FAULTS = {
    "the weights are dropped from η": (weights_dropped_from_eta, "The statistic is"),
    "the fit is unweighted": (unweighted_fit, "The statistic is"),
    "no shuffle within clusters": (frozen("remainders"), "The listed shuffles have s.d."),
    "no dealing of effects": (frozen("effects"), "The listed shuffles have s.d."),
    "a one-tailed count": (one_tailed_count, "The listed shuffles give p"),
}


@pytest.fixture(scope="module")
def rows():
    return _ledger.judge_claims()


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_the_core_opens_the_summary(fault, rows, monkeypatch, capsys):
    plant, first = FAULTS[fault]
    plant(monkeypatch)
    monkeypatch.setattr(_ledger, "judge_claims", lambda _: rows)
    assert main(["check-paper"]) == 1
    alarm = capsys.readouterr().out.split("\n\n")[0]
    assert alarm.startswith("THE INSTALLED CODE DISAGREES")
    assert alarm.split("  - ")[1].startswith(first)
    assert "tests from paper_study do not give their stored results" in alarm


def test_a_stale_study_opens_the_html_and_shows_beside_the_json(rows, monkeypatch):
    stale = paper.statistic_study().assign(rate=0.05)
    monkeypatch.setattr(_installed, "statistic_study", lambda: stale)
    monkeypatch.setattr(_ledger, "judge_claims", lambda _: rows)
    ledger = paper.check_paper()
    assert "studentized has power" in ledger.provenance
    html = ledger._repr_html_()
    assert html.index("DISAGREES") < html.index("studentized has power") < html.index("13 findings")


@pytest.mark.parametrize("seed", [1, 2])
def test_other_random_numbers_raise_no_alarm(seed, monkeypatch):
    for study in SEEDS:
        monkeypatch.setitem(SEEDS, study, 100 + seed)
    assert _installed.faults_in_the_code(seed) == ()
