"""The lattice analysis of excess properties (Pecsar, Eqs. 135 to 149).

`ratio` is the solute's molar volume over the solvent's, and `expansion` the solute's expansion
coefficient less the solvent's.
"""

import numpy as np

from glcpipe.physics.constants import GAS_CONSTANT, Array


def _size_term(ratio: Array) -> Array:
    return np.log(ratio) + 1 - ratio


def interchange_energy(ln_gamma: Array, ratio: Array, temperature: Array) -> Array:
    """Δw, from Eq. 135."""
    return GAS_CONSTANT * temperature * (ln_gamma - _size_term(ratio)) / np.sqrt(ratio)


def geometric_entropy(ratio: Array, expansion: Array, temperature: Array) -> Array:
    """−(C₉ + C₁₀), Eqs. 146 and 147."""
    return -GAS_CONSTANT * (_size_term(ratio) + temperature * expansion * (1 - ratio))


def interchange_slope(
    energetic_entropy: Array, energy: Array, ratio: Array, expansion: Array
) -> Array:
    """dΔw/dT, from Eq. 148: the energetic entropy is −C₁₁."""
    return -energetic_entropy / np.sqrt(ratio) - expansion * energy / 2
