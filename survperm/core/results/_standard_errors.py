"""Standard errors by linearisation, as R's survey package gives them."""

from dataclasses import replace

import numpy as np

from survperm.core.methods import cluster_scores, design_variance
from survperm.core.sample import Fit, Sample


def standard_error(sample: Sample, fit: Fit) -> float:
    """Of the estimate. Its effect comes out of the scores first, so this is not estimate / T."""
    return _error(sample, cluster_scores(sample, fit.without_effect())) / fit.information


def mean_errors(sample: Sample) -> tuple[float, float]:
    """Of the two weighted means. The other group's rows stay in the design, and add nothing."""

    def error(rows: np.ndarray) -> float:
        share, y = sample.w * rows / sample.w[rows].sum(), sample.y - sample.y[rows][0]
        return _error(sample, sample.cluster_sums(share * (y - share @ y)))

    return error(~sample.g), error(sample.g)


def row_by_row(sample: Sample) -> Sample:
    """Each row as a cluster of its own, which is what the ordinary test takes them for."""
    rows = np.arange(len(sample.y))
    return replace(sample, cluster=rows, stratum=0 * rows, stratum_size=np.array([len(rows)]))


def _error(sample: Sample, scores: np.ndarray) -> float:
    """One cluster alone cannot show how clusters vary."""
    return float(np.sqrt(design_variance(sample, scores))) if sample.n_clusters > 1 else np.nan
