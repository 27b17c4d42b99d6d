"""The paper's models, and its arguments that a shuffle is fair under them."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd

import survperm
from survperm.paper.ledger import _rules as rules
from survperm.paper.ledger._claims_method import EXAMPLE_SEED
from survperm.paper.ledger._rules import Claim, Measured
from survperm.simulation import make_population

_SIGMA_NU, _SIGMA_EPS = 4.0, 0.5

_claim = partial(
    Claim,
    section="2.2",
    lesson="15_checking_the_paper",
    basis="calculation",
    code="survperm.simulation.make_population",
)


def model_claims() -> Iterator[Claim]:
    rng = np.random.default_rng(EXAMPLE_SEED)
    yield _ordinary_test(rng)
    yield from _densities(rng)
    yield _population(rng)


def _ordinary_test(rng: np.random.Generator) -> Claim:
    rows = pd.DataFrame({"y": rng.standard_normal(7)})
    dealings = (rows.assign(g=rows.index.isin(pair)) for pair in combinations(range(7), 2))
    pvalues = sorted(survperm.permutation_test(d, "y", "g", method="iid").pvalue for d in dealings)
    return _claim(
        id="iid-exact",
        section="2.1",
        in_paper="equation 1, equation 2, equation 3",
        code="survperm.permutation_test",
        claim="The ordinary test is exact if every order of the values is equally likely.",
        measure="how far the p-values of 21 dealings lie from 1/21, 2/21, and so on",
        printed="an exact test",
        rule=rules.IDENTITY,
        measured=Measured(abs(pvalues - np.arange(1, 22) / 21).max()),
        lesson="01_shuffling",
    )


def _densities(rng: np.random.Generator) -> Iterator[Claim]:
    pairs = make_population(cluster_size=2, rng=rng)
    eta, epsilon = (pairs[name].to_numpy().reshape(-1, 2) for name in ("eta", "epsilon"))
    yield _claim(
        id="density-of-rows",
        in_paper="equation 9",
        claim="The density of η is a product over the rows.",
        measure="the correlation of two rows of one cluster, in the paper's population",
        printed="independent rows",
        rule=rules.between(-0.15, 0.15),
        measured=Measured(np.corrcoef(eta.T)[0, 1], kind="500 clusters"),
        note="Rows of one cluster share ν. Labels B and C are not a product over rows either. The "
        "method needs neither: it holds the labels fixed, and uses equation 11 alone.",
    )
    # Two independent normals: a pair's sum, and its difference, each over √2.
    of_eta = _log_normal(eta.sum(axis=1) / 2**0.5, np.hypot(2**0.5 * _SIGMA_NU, _SIGMA_EPS))
    of_eta += _log_normal(np.diff(eta) / 2**0.5, _SIGMA_EPS)
    of_parts = _log_normal(pairs.nu.to_numpy()[::2], _SIGMA_NU) + _log_normal(epsilon, _SIGMA_EPS)
    yield _claim(
        id="density-of-parts",
        in_paper="equation 10",
        claim="The density of η is that of ν times that of ε.",
        measure="the distance between their logarithms, per cluster of two rows",
        printed="equal",
        rule=rules.IDENTITY,
        measured=Measured(abs(of_eta - of_parts) / len(eta), kind="500 clusters"),
        note="The product is the joint density of ν and ε. That of η is its integral over ν. Read "
        "as the joint density, equations 10 and 11 hold.",
    )

    # The model lets each cluster's errors have their own distribution, so none may leave home.
    cluster, nu = np.repeat(np.arange(6), 5), rng.normal(0, _SIGMA_NU, 6)
    errors = rng.normal(0, 1 + cluster)
    moves = survperm.pseudo_values(nu[cluster] + errors, cluster, rng=rng)
    before, after = (
        _log_normal(effects, _SIGMA_NU) + _log_normal(remainders, 1 + cluster)
        for effects, remainders in [
            (nu, errors),
            (nu[moves.cluster_order], errors[moves.row_order]),
        ]
    )
    yield _claim(
        id="shuffle-is-fair",
        in_paper="equation 8, equation 11",
        code="survperm.pseudo_values",
        claim="Shuffling the true effects, and the errors within clusters, leaves their joint "
        "density as it was.",
        measure="the change in its logarithm",
        printed="equal",
        rule=rules.IDENTITY,
        measured=Measured(abs(after - before)),
        note="Each cluster's errors have another spread here, as the model allows.",
        lesson="06_pseudo_values",
    )


def _log_normal(values: np.ndarray, sd: float | np.ndarray) -> float:
    """The log density of independent normal values with mean 0."""
    return float(np.sum(-0.5 * (values / sd) ** 2 - np.log(sd * np.sqrt(2 * np.pi))))


def _population(rng: np.random.Generator) -> Claim:
    rows = make_population(delta=np.hypot(_SIGMA_NU, _SIGMA_EPS), label="A", rng=rng)
    groups = rows.groupby("g").y
    return _claim(
        id="population",
        section="3",
        in_paper="equation 16, Figure 1",
        claim="The simulated groups lie one standard deviation apart.",
        measure="that distance, in a population made by the recipe, under label A",
        printed="δ = σ_η",
        rule=rules.between(0.85, 1.15),
        measured=Measured(np.ptp(groups.mean()) / groups.std().mean(), kind="one population"),
        lesson="08_simulations",
        basis="simulation",
    )
