import json
from dataclasses import replace
from functools import partial
from itertools import combinations, permutations, product

import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from scipy import stats

from survperm import paper
from survperm.cli import main
from survperm.paper.ledger import _ledger, _rules
from survperm.paper.ledger._claims_proposition import gap_at_most
from survperm.paper.ledger._claims_simulation import simulation_claims
from survperm.paper.ledger._claims_table import _pvalue, table_claims
from survperm.paper.ledger._findings import gather
from survperm.paper.ledger._rows import judge as judge_for

judge = partial(judge_for, finding="")


@pytest.fixture(scope="module")
def ledger():
    return paper.check_paper()


@pytest.fixture(scope="module")
def claims():
    simulated = simulation_claims(paper.population_spread())
    return {claim.id: claim for claim in [*simulated, *table_claims("totals")]}


def test_rows_are_complete(ledger):
    table = ledger.to_frame()
    assert table.id.is_unique
    assert table.id.str.startswith("ce-").sum() == 4 + 4 * 5 + 3
    assert set(table.section) == {"2.1", "2.2", "2.3", "3", "4", "5"}
    assert np.isfinite(table.computed_value).all()
    assert ledger.counts == table.verdict.value_counts().to_dict()
    assert (table[table.verdict == "cannot be checked as stated"].note != "").all()


def test_only_two_cells_of_table_1_do_not_reproduce(ledger):
    cells = ledger.to_frame().query("section == '4' and printed_value.notna()")
    failing = cells[cells.verdict != "reproduced"]
    assert failing.printed.tolist() == ["0.313", "0.3905"]


@pytest.mark.parametrize(
    ("name", "altered", "before", "after"),
    [
        ("ce-income-college", "94,585", "reproduced", "not reproduced"),
        ("ce-vehicle-other", "0.8704", "reproduced", "not reproduced"),
        ("ce-income-p-cluster", "0.01", "reproduced", "not reproduced"),
        ("ce-vehicle-p-cluster", "0", "not reproduced", "reproduced"),
        ("power-pseudo", "0.95", "reproduced", "not reproduced"),
        ("power-t-formula", "0.563", "reproduced", "not reproduced"),
        ("srs-iid-size-0.05", "0.152", "reproduced", "not reproduced"),
    ],
)
def test_altering_a_printed_value_turns_the_verdict(claims, name, altered, before, after):
    assert judge(claims[name]).verdict == before
    assert judge(replace(claims[name], printed=altered)).verdict == after


def test_an_unstated_design_is_never_judged_but_its_rule_is_shown(claims):
    claim = claims["strata-outcome-iid-size"]
    matching = replace(claim, printed=f"{claim.measured.value:.3f}")
    assert (judge(claim).rule_met, judge(matching).rule_met) == (False, True)
    assert judge(claim).verdict == judge(matching).verdict == "cannot be checked as stated"
    assert judge(replace(claim, unstated="")).verdict == "not reproduced"


def test_a_finding_fails_with_any_row_and_then_drops_its_reading(ledger):
    def table_finding(rows):
        return next(finding for finding in gather(rows) if finding.id == "table-clustered")

    assert sorted(r.id for f in ledger.findings for r in f.rows) == sorted(ledger.to_frame().id)
    assert "matches the table" in table_finding(ledger.rows).evidence
    missed = {"verdict": "not reproduced", "computed_value": 0.9}
    rows = [replace(r, **missed) if r.id == "ce-vehicle-p-peak" else r for r in ledger.rows]
    assert table_finding(rows).evidence.endswith("and 0.90.")
    sound = [replace(row, verdict="reproduced") for row in ledger.rows]
    assert table_finding(sound).verdict == "reproduced"
    assert (
        table_finding(
            [replace(r, **missed) if r.id == "ce-tobacco-p-peak" else r for r in sound]
        ).verdict
        == "not reproduced"
    )


@pytest.mark.parametrize("counts", list(combinations(range(5), 3)))
def test_the_bound_on_the_gap_holds_over_every_arrangement(counts):
    rng = np.random.default_rng(counts)
    nu, epsilon = rng.normal(size=3), rng.normal(size=(3, 4))
    within = [map(sum, combinations(row, k)) for row, k in zip(epsilon, counts, strict=True)]
    between = [np.dot(order, counts) for order in permutations(nu)]
    values = np.sort([sum(parts) for parts in product(between, *within)])
    bound = gap_at_most(nu, epsilon, np.arange(4) < np.c_[list(counts)])
    assert np.isclose(values[:, None] - values, bound, rtol=0, atol=1e-12).any()


def test_rates_that_agree_by_luck_still_get_the_binomial_range():
    measured = _rules.spread_of(pd.Series([0.007] * 12))
    low, high = np.array(stats.binom.interval(0.99, 2000, 0.007)) / 2000
    assert measured.low <= low < high <= measured.high < 1.1 * high


def test_the_range_for_one_more_population_covers_99_percent():
    draws = np.random.default_rng(1).normal(0.5, 0.05, size=(2000, 13))
    ranges = [_rules.spread_of(pd.Series(row[:12])) for row in draws]
    missed = sum(not r.low <= new <= r.high for r, new in zip(ranges, draws[:, 12], strict=True))
    assert stats.binomtest(missed, 2000, 0.01).pvalue > 0.01


@pytest.mark.parametrize("extreme", [0, 312, 9999])
def test_monte_carlo_interval_agrees_with_scipy(extreme):
    measured = _pvalue((extreme + 1) / 10_000)
    expected = stats.binomtest(extreme, 9999).proportion_ci(0.99)
    assert (measured.low, measured.high) == pytest.approx(tuple(expected))


def test_our_repairs_decide_no_verdict_and_are_withdrawn_if_they_fail(ledger):
    missed = {"verdict": "not reproduced", "rule_met": False}
    after = gather([replace(row, **missed) if row.is_ours else row for row in ledger.rows])
    assert [each.id for each in ledger.findings if each.repair] == ["validity", "conclusion"]
    assert [each.verdict for each in after] == [each.verdict for each in ledger.findings]
    assert not any(each.repair for each in after)


def test_a_row_names_the_stored_study_that_it_reads_and_recompute_reads_none(ledger, monkeypatch):
    studies = {row.study for row in ledger.rows} - {""}
    for name in studies:
        stored = getattr(paper, name)()
        figures = stored.select_dtypes(float).columns.difference(["alpha", "delta"])
        noise = np.random.default_rng(1).random((len(stored), len(figures)))
        fresh = stored.assign(**dict(zip(figures, noise.T, strict=True)))
        monkeypatch.setattr(_ledger, name, lambda recompute, t=fresh: t if recompute else None)
    rerun = paper.check_paper(recompute=True)
    for new, old in zip(rerun.rows, ledger.rows, strict=True):
        assert (new != old) == bool(old.study), old.id
    assert "rerun from their seeds" in rerun.provenance
    assert "*" not in rerun.summary
    assert "NOT REPRODUCED*: Its false alarms" in ledger.summary
    assert "NOT REPRODUCED: The text's test" in ledger.summary


def test_the_html_parts_each_claim_from_its_evidence(ledger):
    page = BeautifulSoup(ledger._repr_html_(), "html.parser")
    cards = page.select("div[style*=border-left]")
    for card, finding in zip(cards, ledger.findings, strict=True):
        assert card.span.text.endswith(finding.verdict)
        assert card.i.text == finding.claim
        assert f"We found: {finding.evidence}" in card.text
    assert len({card.span["style"] for card in cards}) == 3
    printed_and_ours = [cell.text for cell in cards[1].select("tbody tr")[0]][1:]
    assert printed_and_ours == ["0.313", "0.0001"]


def test_command_prints_one_screen_or_every_row_or_json(ledger, monkeypatch, capsys):
    monkeypatch.setattr(paper, "check_paper", lambda recompute: ledger)

    assert main(["check-paper"]) == 0
    screen = capsys.readouterr().out
    assert screen.startswith(ledger.summary)
    assert screen.isascii()
    assert len(screen.splitlines()) <= 45
    assert max(map(len, screen.splitlines())) <= 80

    assert main(["check-paper", "--full"]) == 0
    report = capsys.readouterr().out
    assert all(f"{row.id}: {row.verdict}" in report for row in ledger.rows)
    for fact in (f"numpy {np.__version__}", "population_spread 2", f"CE {paper.ce_source()}"):
        assert fact in report

    assert main(["check-paper", "--json"]) == 0
    printed = capsys.readouterr()
    rows = [vars(row) | {"thresholds": list(row.thresholds)} for row in ledger.rows]
    assert json.loads(printed.out) == rows
    assert printed.err == ledger.provenance + "\n"
