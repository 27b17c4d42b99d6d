"""What the player shuffles: a user's rows, or a simulated sample that follows the sliders."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from survperm.core import (
    InputError,
    Sample,
    check_sample,
    column,
    weighted_residuals,
)

MOST_ROWS = 500
_CLUSTERS, _ROWS_EACH = 20, 10
_UNUSED: dict[str, Any] = {"strata": None, "covariates": (), "subset": None, "levels": None}


@dataclass(frozen=True)
class Subject:
    """A checked sample, and what to call its parts."""

    sample: Sample
    outcome: str
    group: str
    cluster: str | None  # None if the rows have no clusters
    cluster_names: list[str]
    is_simulated: bool = False

    @property
    def groups(self) -> list[str]:
        return [f"{self.group} = {level}" for level in self.sample.levels]


def given(
    data: pd.DataFrame,
    outcome: Hashable,
    group: Hashable,
    weights: Hashable | None,
    clusters: Hashable | None,
) -> Subject:
    def checked(rows: pd.DataFrame) -> Sample:
        return check_sample(rows, outcome, group, weights=weights, clusters=clusters, **_UNUSED)

    sample = checked(data)
    if len(sample.y) > MOST_ROWS:
        raise InputError(
            f"The player draws every row, so it takes at most {MOST_ROWS}, and these data have "
            f"{len(sample.y):,}. Watch a few of the clusters, and test all the rows with "
            "survperm.permutation_test."
        )
    if clusters is None:
        return Subject(sample, str(outcome), str(group), None, [])

    # With each row's position as its outcome, the check tells which rows it keeps.
    numbered = data.copy()
    has_outcome = weighted_residuals(data, outcome, weights=weights).notna()
    numbered[outcome] = np.where(has_outcome, np.arange(len(data)), np.nan)
    first_rows = checked(numbered).y[np.unique(sample.cluster, return_index=True)[1]]
    names = column(data, clusters).iloc[first_rows.astype(np.intp)]
    return Subject(sample, str(outcome), str(group), str(clusters), [str(name) for name in names])


def simulated(seed: int, *, dealt: str, clustering: float, delta: float) -> Subject:
    """Rows with a standard deviation of 1. The seed fixes the noise for all sliders."""
    rng = np.random.default_rng([seed, 0])
    cluster = np.repeat(np.arange(_CLUSTERS), _ROWS_EACH)
    effect, noise = rng.standard_normal(_CLUSTERS), rng.standard_normal(len(cluster))
    effect = (effect - effect.mean()) / effect.std()  # so that the slider's share is the sample's
    chances = {
        "person": np.full(_CLUSTERS, 0.5),
        "leaning": rng.random(_CLUSTERS),
        "cluster": rng.permutation(_CLUSTERS) % 2,
    }
    g = (rng.random(len(cluster)) < chances[dealt][cluster]).astype(int)
    y = delta * (g - 0.5) + np.sqrt(clustering) * effect[cluster] + np.sqrt(1 - clustering) * noise
    names = [str(number + 1) for number in range(_CLUSTERS)]
    sample = simulated_sample(y, g, cluster)
    return Subject(sample, "outcome", "group", "cluster", names, is_simulated=True)


def simulated_sample(y: np.ndarray, g: np.ndarray, cluster: np.ndarray) -> Sample:
    rows = pd.DataFrame({"y": y, "g": g, "cluster": cluster})
    return check_sample(rows, "y", "g", weights=None, clusters="cluster", **_UNUSED)
