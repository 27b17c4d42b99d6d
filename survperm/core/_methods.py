"""The four methods side by side: how each sees the sample, and what it compares."""

from dataclasses import dataclass, replace

import numpy as np

from survperm.core._errors import InputError
from survperm.core._pseudo import iid_test, pseudo_test
from survperm.core._pvalue import Comparison
from survperm.core._residuals import Fit, fit_null_model
from survperm.core._sample import Sample
from survperm.core._signflip import discount_cluster_means, signflip_test

METHODS = {
    "iid": iid_test,
    "pseudo": pseudo_test,
    "signflip": signflip_test,
    "adaptive": signflip_test,
}
FLIPS_SIGNS = ("signflip", "adaptive")


@dataclass(frozen=True)
class Analysis:
    """All that fixes a test's answer, kept so that an interval can repeat the same draws."""

    sample: Sample
    method: str
    alternative: str
    n_resamples: int
    seed: int

    def fit(self, shift: float = 0.0) -> Fit:
        """The null model's residuals for the outcome y - shift × g."""
        sample = replace(self.sample, y=self.sample.y - shift * self.sample.g)
        fit = fit_null_model(sample)
        return discount_cluster_means(sample, fit) if self.method == "adaptive" else fit

    def compare(self, fit: Fit) -> Comparison:
        return METHODS[self.method](self.sample, fit, self.n_resamples, self.seed)


def as_seen_by(method: str, sample: Sample) -> Sample:
    if method in FLIPS_SIGNS and sample.n_clusters < 2:
        raise InputError(
            f"{method} compares clusters, and these rows are all in one. "
            "Check the cluster column, or use the pseudo method, which shuffles within it."
        )
    if method != "iid":
        return sample
    n = len(sample.y)
    return replace(
        sample,
        w=np.ones(n),
        cluster=np.zeros(n, dtype=np.intp),
        stratum=np.array([0]),
        stratum_size=np.array([1]),
        stratum_names=(),
    )
