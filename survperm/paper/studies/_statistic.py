"""The paper's shuffle with the text's statistic, with β known, and with the mended statistic."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from survperm.core import Procedure, check_sample, resolve_seed
from survperm.paper.studies._settings import SETTINGS, Setting
from survperm.paper.studies._simulations import FEWER_DRAWS, N_SAMPLES, Scenario
from survperm.paper.studies._stored import no_bar, read, stack, stream
from survperm.simulation import _DESIGN_COLUMNS, make_population, run_study, summarise

N_TRUE_BETA = 1000


@dataclass(frozen=True)
class _RowByRow:
    """A design of figure 2 or 3 as the ledger reads it, on a new population each time."""

    name: str
    scenario: Scenario
    delta: float = 0.0

    @property
    def covariates(self) -> tuple[str, ...]:
        return self.scenario.covariates

    def draw(self, delta: float, rng: np.random.Generator) -> pd.DataFrame:
        return self.scenario.draw(make_population(delta=delta, rng=rng), rng)


_PAPERS: tuple[Setting | _RowByRow, ...] = (
    _RowByRow("60 rows at random", Scenario("srs")),
    _RowByRow("Equal rates, strata in X", Scenario("strata_equal_in_x")),
    _RowByRow("Rates by group", Scenario("strata_label")),
    _RowByRow("Rates by outcome, strata in X", Scenario("strata_outcome_in_x")),
    _RowByRow("Rates by both, strata in X", Scenario("strata_both_in_x")),
    *(SETTINGS[f"20 clusters, {label}"] for label in "ABC"),
)
# Every scenario of `limits_study` in which either test's size lies outside 0.025 to 0.075.
_FAILURES = (
    *(f"Unequal sizes, {label}" for label in "ABC"),
    "Covariate tied to the group",
    "Group 1 in small clusters",
    "Lightly weighted group",
    "Small heavily weighted group",
    "Effect varies by cluster",
    "Small noisy group",
    "Small skewed noisy group",
    "Rare outcome in a small group",
    "Strata by outcome",
    "Strata by both",
    "Strata, crossed rates",
)
# Three that meet the paper's model and have a fit to blame, and two that are less kind to that.
_WITH_TRUE_BETA = (
    "60 rows at random",
    "Unequal sizes, A",
    "Covariate tied to the group",
    "Group 1 in small clusters",
    "Effect varies by cluster",
)
CASES = {case.name: case for case in (*_PAPERS, *(SETTINGS[name] for name in _FAILURES))}


def statistic_study(recompute: bool = False) -> pd.DataFrame:
    """Rejection rates at 0.05 of the paper's shuffle, measured in three ways.

    Each scenario has 2,000 samples and 399 draws. One that is in `limits_study` too has the same
    samples there.

    Parameters
    ----------
    recompute : bool
        Rerun the study from its seed, on every core, instead of reading the stored copy.

    Returns
    -------
    pandas.DataFrame
        family is "paper" for the paper's own designs, and "failure" for those on which a test
        fails. method is "pseudo", "studentized", or "true_beta": pseudo with the true β in place
        of the fitted one, which only a simulation can know. It is run on the first 1,000
        samples of five scenarios. With scenario and delta come
        n_samples, rate, and its 95% interval from low to high.

    Examples
    --------
    >>> statistic_study().method.unique().tolist()
    ['pseudo', 'studentized', 'true_beta']
    """
    if not recompute:
        return read("statistic_study")
    parts: list[tuple] = [
        (name, delta) for name, case in CASES.items() for delta in sorted({0.0, case.delta})
    ]
    oracle: list[tuple] = [
        (*part, [true_beta], N_TRUE_BETA) for part in parts if part[0] in _WITH_TRUE_BETA
    ]
    return stack(lambda part: run_case(*part), [*parts, *oracle])


def run_case(
    name: str,
    delta: float,
    methods: Sequence[str | Callable] = ("pseudo", "studentized"),
    n_samples: int = N_SAMPLES,
    workers: int | None = None,
) -> pd.DataFrame:
    case = CASES[name]
    study = run_study(
        None,
        lambda _, rng: case.draw(delta, rng),
        methods,
        n_samples=n_samples,
        n_resamples=FEWER_DRAWS,
        covariates=case.covariates,
        rng=stream("statistic_study", name),
        workers=workers,
        progress=no_bar,
    )
    rates = summarise(study)[["method", "n_samples", "rate", "low", "high"]]
    about = {"family": "failure" if name in _FAILURES else "paper", "scenario": name}
    return pd.DataFrame(about | {"delta": delta}, rates.index).join(rates)


def true_beta(sample: pd.DataFrame, rng: np.random.Generator) -> tuple[float, float]:
    """The paper's test with one change. In these samples y has mean x, or 0 if there is no x."""
    checked = check_sample(
        sample, "y", "g", covariates=(), subset=None, levels=None, **_DESIGN_COLUMNS
    )
    procedure = Procedure(checked, "pseudo", "two-sided", FEWER_DRAWS, resolve_seed(rng))
    residuals = (sample.y - sample.get("x", 0)).to_numpy()
    null = procedure.run(replace(procedure.fit(), r=residuals))
    return null.statistic, null.pvalue("two-sided")
