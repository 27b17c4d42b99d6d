"""Weighted least squares: the estimating equation of the paper's section 2.2."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from survperm.core._messages import InputError
from survperm.core.sample._sample import Sample

BEST_PRECISION = 1e-13  # of a fit whose outcome has lost no digits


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


def residuals(
    columns: Sequence[np.ndarray], x: np.ndarray, w: np.ndarray, absorbed: np.ndarray | None = None
) -> list[np.ndarray]:
    """For each column y, y - x β, where β solves Σ w (y - x β) x = 0."""
    if x.shape[1] == 1 and absorbed is None:
        left = [y - x[:, 0] * (np.sum(w * x[:, 0] * y) / np.sum(w * x[:, 0] ** 2)) for y in columns]
    else:
        basis, within = _basis(x, w, absorbed), (_within(y, w, absorbed) for y in columns)
        left = [y - basis @ (w * y @ basis) for y in within]
    # A perfect fit leaves only rounding error, and that must not be tested as if it were data.
    return [
        r if np.abs(r).max() > 1e-12 * np.abs(y).max() else np.zeros_like(r)
        for y, r in zip(columns, left, strict=True)
    ]


def model_basis(sample: Sample) -> np.ndarray:
    """Columns Q that span the model, with Qᵀ w Q = I. The fit of any y is then Q Qᵀ w y."""
    basis, codes = _basis(sample.x, sample.w, sample.absorbed), sample.absorbed
    if codes is None:
        return basis
    totals = np.bincount(codes, sample.w)
    return np.hstack([basis, (codes[:, None] == np.arange(len(totals))) / np.sqrt(totals)])


def _basis(x: np.ndarray, w: np.ndarray, absorbed: np.ndarray | None) -> np.ndarray:
    root = np.sqrt(w)[:, None]
    # Columns of one length, so that none is taken for redundant because of its units.
    lengths = np.linalg.norm(x * root, axis=0)
    lengths[lengths == 0] = 1
    x = np.column_stack([_within(values, w, absorbed) for values in x.T])
    directions, sizes, _ = np.linalg.svd(x * root / lengths, full_matrices=False)
    return directions[:, sizes > 1e-11] / root


def _within(values: np.ndarray, w: np.ndarray, codes: np.ndarray | None) -> np.ndarray:
    if codes is None:
        return values
    return values - (np.bincount(codes, w * values) / np.bincount(codes, w))[codes]


def fit_null_model(sample: Sample) -> Fit:
    columns = [sample.y - sample.y[0], sample.g.astype(float)]
    r, g_tilde = residuals(columns, sample.x, sample.w, sample.absorbed)
    # What is left may be the rounding error of a covariate that was stored in single precision.
    if np.abs(g_tilde).max() < 1e-3:
        raise InputError(
            "The covariates determine the group, so no difference is left to test. "
            "Remove the covariate that repeats the group or singles out its rows."
        )
    # An outcome far from 0 was stored with fewer digits than its residuals seem to have.
    digits_lost = np.abs(sample.y).max() / np.abs(r).max() if r.any() else 1.0
    return Fit(sample.w, r, g_tilde, float(np.clip(1e-15 * digits_lost, BEST_PRECISION, 1e-6)))
