"""The simulations of the paper's section 3, on one population and over many."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from survperm.paper.studies._stored import SEEDS, no_bar, read, stack, stream
from survperm.simulation import DESIGNS, make_population, run_study, simple_random, summarise

SIGMA_ETA = math.hypot(4.0, 0.5)
N_SAMPLES = 2000
N_POPULATIONS = 12
FEWER_DRAWS = 399  # with the observed arrangement, 400: both 0.05 and 0.01 can be met exactly

_FEWER_SAMPLES = 400
_DESIGNS = {**DESIGNS, "srs20": simple_random(20)}
_IN_X = "_in_x"


def with_clusters(sample: pd.DataFrame) -> pd.DataFrame:
    """A sample whose rows keep the population's clusters, even if drawn one by one.

    Were each row its own cluster, pseudo and iid would be one test in a simple random
    sample. The paper reports that they differ there.
    """
    return sample.assign(psu=sample.cluster, stratum=0)


@dataclass(frozen=True)
class Scenario:
    """A design whose name ends in _in_x has the quarters of η as covariates, as in section 2.2."""

    design: str
    label: str = "B"
    delta: float = 0.0

    @property
    def name(self) -> str:
        return f"{self.design}_{self.label}_{'effect' if self.delta else 'null'}"

    @property
    def methods(self) -> tuple[str, ...]:
        whole_clusters = (self.design, self.label) == ("clusters", "C")
        return ("iid", "pseudo", "cluster_t") if whole_clusters else ("iid", "pseudo")

    @property
    def plain(self) -> "Scenario":
        """With an intercept alone. It lends its seed, so that both readings test one sample."""
        return replace(self, design=self.design.removesuffix(_IN_X))

    @property
    def covariates(self) -> tuple[str, ...]:
        return () if self == self.plain else ("quarter",)

    def draw(self, population: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
        sample = _DESIGNS[self.plain.design](population, rng)
        if self.covariates:  # the group, by which some designs stratify too, cannot be in X
            sample["quarter"] = pd.Categorical(sample.stratum % 4)
        return with_clusters(sample)

    def describe(self, table: pd.DataFrame) -> pd.DataFrame:
        """The table, after columns that say which scenario it comes from."""
        return pd.DataFrame({"scenario": self.name, **vars(self)}, table.index).join(table)


# The panels of the paper's figures 2 to 5, in order, and then the other reading of figure 3.
PAPER_SCENARIOS = (
    Scenario("srs"),
    Scenario("srs", delta=SIGMA_ETA),
    *(Scenario(f"strata_{kind}") for kind in ("equal", "label", "outcome", "both")),
    *(Scenario("clusters", label, delta) for delta in (0.0, SIGMA_ETA) for label in "ABC"),
    *(Scenario(f"strata_{kind}{_IN_X}") for kind in ("equal", "outcome", "both")),
)
# The paper reports these simple random samples in words only. The last design is not its own.
_OTHER_SCENARIOS = (
    *(Scenario("srs", label) for label in "AC"),
    *(Scenario("srs20", label) for label in "ABC"),
    Scenario("strata_crossed"),
)
# A printed rate carries the Monte Carlo error of 2,000 samples, so its spread must too.
_WITH_PRINTED_RATES = ("srs_B_null", "strata_outcome_B_null", "clusters_C_effect")


def paper_population(delta: float = 0.0, label: str = "B") -> pd.DataFrame:
    """The simulated population behind `paper_study`, as `make_population` returns it.

    It follows the paper's recipe but is not the author's own, whose seed is not given.
    The paper's first figure has ``delta=math.hypot(4, 0.5)``.

    Examples
    --------
    >>> paper_population().shape
    (10000, 9)
    """
    return make_population(delta=delta, label=label, rng=SEEDS["paper_study"])


def paper_study(recompute: bool = False) -> pd.DataFrame:
    """The paper's twelve scenarios on one population: 2,000 samples, 2,000 draws for each test.

    In every design, pseudo takes its clusters to be those of the population. Three more
    scenarios, named _in_x, test the same stratified samples with the quarters of η as covariates.

    Parameters
    ----------
    recompute : bool
        Rerun the study from its seed, on every core, instead of reading the stored copy.

    Returns
    -------
    pandas.DataFrame
        The columns scenario, design, label and delta; sample, method, statistic and pvalue, as
        from `run_study`; and psi, the sample's ψ, repeated for each method.

    Examples
    --------
    >>> paper_study().groupby(["scenario", "method"]).size().unique().tolist()
    [2000]
    """
    if recompute:
        return stack(run_scenario, PAPER_SCENARIOS)
    return read("paper_study")


def paper_samples(recompute: bool = False) -> pd.DataFrame:
    """The rows of each scenario's first two samples in `paper_study`.

    With them, stored results can be checked under a NumPy that would draw other samples.
    """
    return stack(first_samples, PAPER_SCENARIOS) if recompute else read("paper_samples")


def population_spread(recompute: bool = False) -> pd.DataFrame:
    """Rejection rates at 0.05 and 0.01 in each of 12 populations made to the paper's recipe.

    Each test has 399 draws. The scenarios whose rates the paper prints have 2,000 samples
    from each population, and the others 400.

    Parameters
    ----------
    recompute : bool
        Rerun the study from its seed, on every core, instead of reading the stored copy.

    Returns
    -------
    pandas.DataFrame
        The columns scenario, design, label, delta, method, alpha, n_samples, rate,
        mean_pvalue, mean_statistic and population.

    Examples
    --------
    >>> int(population_spread().population.nunique())
    12
    """
    if not recompute:
        return read("population_spread")
    scenarios = (*PAPER_SCENARIOS, *_OTHER_SCENARIOS)
    parts = [(scenario, number) for scenario in scenarios for number in range(N_POPULATIONS)]
    return stack(lambda part: run_on_population(*part), parts)


def run_scenario(
    scenario: Scenario, n_samples: int = N_SAMPLES, workers: int | None = None
) -> pd.DataFrame:
    study = run_study(
        paper_population(scenario.delta, scenario.label),
        scenario.draw,
        scenario.methods,
        n_samples=n_samples,
        n_resamples=2000,
        covariates=scenario.covariates,
        rng=stream("paper_study", scenario.plain.name),
        workers=workers,
        progress=no_bar,
    )
    psi = study[study.method == "pseudo"].set_index("sample").statistic
    return scenario.describe(study.drop(columns="warned").assign(psi=study["sample"].map(psi)))


def first_samples(scenario: Scenario) -> pd.DataFrame:
    kept: list[pd.DataFrame] = []

    def keep(sample: pd.DataFrame, _: np.random.Generator) -> tuple[float, float]:
        kept.append(sample.assign(scenario=scenario.name, sample=len(kept)))
        return 0, 1

    population = paper_population(scenario.delta, scenario.label)
    rng = stream("paper_samples", scenario.plain.name)
    run_study(population, scenario.draw, keep, n_samples=2, rng=rng, progress=no_bar)
    return pd.concat(kept).filter(["scenario", "sample", "y", "g", "weight", "psu", "quarter"])


def run_on_population(scenario: Scenario, number: int, workers: int | None = None) -> pd.DataFrame:
    seed = stream("population_spread", number)
    study = run_study(
        make_population(delta=scenario.delta, label=scenario.label, rng=seed),
        scenario.draw,
        scenario.methods,
        n_samples=N_SAMPLES if scenario.plain.name in _WITH_PRINTED_RATES else _FEWER_SAMPLES,
        n_resamples=FEWER_DRAWS,
        covariates=scenario.covariates,
        rng=stream("population_spread", number, scenario.plain.name),
        workers=workers,
        progress=no_bar,
    )
    rates = pd.concat([summarise(study, alpha) for alpha in (0.05, 0.01)], ignore_index=True)
    means = study.groupby("method")[["pvalue", "statistic"]].mean().add_prefix("mean_")
    rates = rates[["method", "alpha", "n_samples", "rate"]].join(means, on="method")
    return scenario.describe(rates.assign(population=number))
