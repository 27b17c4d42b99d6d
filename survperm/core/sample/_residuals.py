"""Weighted least squares: the estimating equation of the paper's section 2.2."""

from dataclasses import dataclass, replace

import numpy as np

from survperm.core._messages import InputError
from survperm.core.sample._sample import Sample


@dataclass(frozen=True)
class Fit:
    """What is left of the outcome and of the group label once the covariates are taken out."""

    w: np.ndarray
    r: np.ndarray
    g_tilde: np.ndarray
    precision: float  # the share of a sum of these residuals that may be rounding error

    @property
    def information(self) -> float:
        return float(np.sum(self.w * self.g_tilde**2))

    @property
    def estimate(self) -> float:
        """The coefficient of the group label."""
        return float(np.sum(self.w * self.r * self.g_tilde)) / self.information

    def without_effect(self) -> "Fit":
        """The residuals once the estimated difference is taken out too."""
        r = self.r - self.estimate * self.g_tilde
        # If the group explains all, what is left is rounding error.
        return replace(self, r=r * (np.abs(r).max() > 10 * self.precision * np.abs(self.r).max()))


def residuals(y: np.ndarray, x: np.ndarray, w: np.ndarray) -> np.ndarray:
    """y - x β, where β solves Σ w (y - x β) x = 0."""
    if x.shape[1] == 1:
        r = y - x[:, 0] * (np.sum(w * x[:, 0] * y) / np.sum(w * x[:, 0] ** 2))
    else:
        basis = _basis(x, w)
        r = y - basis @ (w * y @ basis)
    # A perfect fit leaves only rounding error, and that must not be tested as if it were data.
    return r if np.abs(r).max() > 1e-12 * np.abs(y).max() else np.zeros_like(r)


def model_basis(sample: Sample) -> np.ndarray:
    """Columns Q that span the model, with Qᵀ w Q = I. The fit of any y is then Q Qᵀ w y."""
    return _basis(sample.x, sample.w)


def _basis(x: np.ndarray, w: np.ndarray) -> np.ndarray:
    root = np.sqrt(w)[:, None]
    # Columns of one length, so that none is taken for redundant because of its units.
    lengths = np.linalg.norm(x * root, axis=0)
    lengths[lengths == 0] = 1
    directions, sizes, _ = np.linalg.svd(x * root / lengths, full_matrices=False)
    return directions[:, sizes > 1e-11 * sizes[0]] / root


def fit_null_model(sample: Sample) -> Fit:
    r = residuals(sample.y - sample.y[0], sample.x, sample.w)
    g_tilde = residuals(sample.g.astype(float), sample.x, sample.w)
    if np.abs(g_tilde).max() < 1e-8:
        raise InputError(
            "The covariates determine the group, so no difference is left to test. "
            "Remove the covariate that repeats the group or singles out its rows."
        )
    # An outcome far from 0 was stored with fewer digits than its residuals seem to have.
    digits_lost = np.abs(sample.y).max() / np.abs(r).max() if r.any() else 1.0
    return Fit(sample.w, r, g_tilde, float(np.clip(1e-15 * digits_lost, 1e-13, 1e-6)))
