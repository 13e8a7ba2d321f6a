"""Least squares that knows what its data cannot tell."""

from dataclasses import dataclass

import numpy as np

from glcpipe.physics.constants import Array

_TOLERANCE = 1e-8


@dataclass(frozen=True)
class LinearFit:
    coefficients: Array
    """One solution of many, if the design is not of full rank."""
    blind: Array
    """Projects coefficients onto the directions that the data leave open."""
    unit_covariance: Array
    residuals: Array
    rank: int

    @property
    def dof(self) -> int:
        return len(self.residuals) - self.rank

    @property
    def scatter(self) -> float:
        return float(np.sqrt(np.sum(self.residuals**2) / self.dof)) if self.dof else np.nan

    @property
    def identified(self) -> np.ndarray:
        return np.diag(self.blind) < _TOLERANCE

    @property
    def errors(self) -> Array:
        return self.scatter * np.sqrt(np.diag(self.unit_covariance))

    def predict(self, design: Array) -> Array:
        """NaN where the result would depend on what the data leave open."""
        determined = np.abs(design @ self.blind).max(axis=1) < 1e-6
        return np.where(determined, design @ self.coefficients, np.nan)

    def left_out_residuals(self, design: Array) -> Array:
        """Of each fitted point from the fit without it; NaN where that fit could not reach it."""
        slack = 1 - np.sum(design @ self.unit_covariance * design, axis=1)
        return self.residuals / np.where(slack > 1e-6, slack, np.nan)


def fit_linear(design: Array, values: Array) -> LinearFit:
    left, singular, right = np.linalg.svd(design, full_matrices=False)
    kept = singular > _TOLERANCE * singular[0]
    scaled = right[kept].T / singular[kept]
    coefficients = scaled @ (left[:, kept].T @ values)
    return LinearFit(
        coefficients,
        blind=np.eye(design.shape[1]) - right[kept].T @ right[kept],
        unit_covariance=scaled @ scaled.T,
        residuals=values - design @ coefficients,
        rank=int(kept.sum()),
    )
