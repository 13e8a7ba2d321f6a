"""Linear propagation of uncertainty (GUM 5.2) that keeps shared errors shared."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import csr_array, diags_array

from glcpipe.physics.constants import Array
from glcpipe.physics.regression import coverage_factor


@dataclass(frozen=True)
class Errors:
    """The errors of some values, as sums over independent sources of unit variance.

    `terms[quantity][i, k]` is how far value i moves when source k of that quantity (one weighing,
    one vapour-pressure curve) errs by its standard uncertainty. Any linear combination of the
    values therefore has its errors at once, with every cancellation.
    """

    size: int
    terms: Mapping[str, csr_array]
    dofs: Mapping[str, Array] = field(default_factory=dict)
    """Per source, for quantities estimated from scatter. The others' are infinite."""

    def mapped(self, weights: csr_array) -> "Errors":
        """The errors of `weights @ values`."""
        terms = {quantity: weights @ term for quantity, term in self.terms.items()}
        return Errors(weights.shape[0], terms, self.dofs)

    def scaled(self, factors: Array) -> "Errors":
        return self.mapped(diags_array(factors, shape=(self.size, self.size), format="csr"))

    def with_scatter(self, quantity: str, standard: Array, dof: Array) -> "Errors":
        """These errors, and one more for each value on its own."""
        if not standard.any():
            return self
        terms = {**self.terms, quantity: diags_array(standard, format="csr")}
        return Errors(self.size, terms, {**self.dofs, quantity: np.where(dof > 0, dof, np.inf)})

    def without(self, quantity: str) -> "Errors":
        """These errors, less those of one stated quantity."""
        terms = {name: term for name, term in self.terms.items() if name != quantity}
        return Errors(self.size, terms, self.dofs)

    def variances(self) -> dict[str, Array]:
        return {
            quantity: _raised(term, 2) @ np.ones(term.shape[1])
            for quantity, term in self.terms.items()
        }

    def variance(self) -> Array:
        return sum(self.variances().values(), np.zeros(self.size))

    def standard(self) -> Array:
        return np.sqrt(self.variance())

    def doubt(self) -> Array:
        """The sum of u⁴/ν over the sources that were estimated from scatter."""
        parts = (
            _raised(self.terms[quantity], 4) @ (1 / dof) for quantity, dof in self.dofs.items()
        )
        return sum(parts, np.zeros(self.size))

    def dof(self) -> Array:
        """Effective degrees of freedom, by Welch and Satterthwaite (GUM G.4)."""
        shares = self.doubt()
        dof = np.full(self.size, np.inf)
        return np.divide(self.variance() ** 2, shares, out=dof, where=shares > 0)

    def columns(self, name: str, values: Array, scale: Array | float = 1.0) -> dict[str, Array]:
        """A result's three columns. `scale` turns these errors into the values' unit."""
        standard = np.where(np.isnan(values), np.nan, self.standard() * np.abs(scale))
        expanded = standard * coverage_factor(self.dof())
        return {name: values, f"u_{name}": standard, f"expanded_u_{name}": expanded}

    def exponential_columns(
        self, name: str, logarithms: Array, unit: float = 1.0
    ) -> dict[str, Array]:
        """The three columns of a result whose logarithm has these errors."""
        values = np.exp(logarithms) / unit
        return self.columns(name, values, values)


def _raised(term: csr_array, power: int) -> csr_array:
    """As `term.power`, which would first sort the indices."""
    return csr_array((term.data**power, term.indices, term.indptr), shape=term.shape)


def selection(positions: np.ndarray, size: int) -> csr_array:
    """The weights that pick the values at `positions` out of `size` values."""
    count = len(positions)
    return csr_array((np.ones(count), positions, np.arange(count + 1)), shape=(count, size))


def grouped(groups: np.ndarray, weights: Array, count: int) -> csr_array:
    """The weights that sum each of `count` groups, each value with its own weight."""
    return csr_array((weights, (groups, np.arange(len(groups)))), shape=(count, len(groups)))
