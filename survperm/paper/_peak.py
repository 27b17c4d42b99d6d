"""The core's peak statistic, for sums that were not drawn by the core."""

import numpy as np

from survperm.core import METHODS, NullDistribution


def compare_peaks(
    psi: float, total: float, null: np.ndarray, totals: float | np.ndarray
) -> NullDistribution:
    """From ψ and the total in the data, and in each draw. The data's total need not be 0."""
    pairs = np.vstack([[psi, total], np.column_stack(np.broadcast_arrays(null, totals))])
    peaks = METHODS["peak"].finish(NullDistribution(psi, pairs, exact=False, tolerance=0)).null
    return NullDistribution(float(peaks[0]), peaks[1:], exact=False, tolerance=0)
