"""Henry's constants, activity coefficients and the excess Gibbs energy."""

import math

import numpy as np
from numpy.typing import ArrayLike

from glcpipe.equilibria.eos.errors import NoLiquid
from glcpipe.equilibria.eos.mixture import Mixture
from glcpipe.equilibria.eos.phases import Phase, is_liquid, phase
from glcpipe.physics.constants import BAR, Array


def henry_constant(mixture: Mixture, pressure: float, solute: int = 0, solvent: int = 1) -> float:
    """The limit of the solute's fugacity over its mole fraction in the liquid, in Pa."""
    return pressure * math.exp(min(_pure_liquid(mixture, pressure, solvent).ln_phi[solute], 600))


def ln_activity_coefficients(mixture: Mixture, pressure: float, fractions: ArrayLike) -> Array:
    """Referred to the pure liquids at this pressure, so each must have a liquid root (Eq. 30)."""
    x = mixture.composition(fractions)
    pure = [_pure_liquid(mixture, pressure, index).ln_phi[index] for index in range(len(x))]
    return phase(mixture, pressure, x, "liquid").ln_phi - pure


def excess_gibbs(mixture: Mixture, pressure: float, fractions: ArrayLike) -> float:
    """J/mol."""
    x = mixture.composition(fractions)
    return float(mixture.thermal * x @ ln_activity_coefficients(mixture, pressure, x))


def _pure_liquid(mixture: Mixture, pressure: float, index: int) -> Phase:
    state = phase(mixture, pressure, np.eye(len(mixture.fluids))[index], "liquid")
    if not is_liquid(mixture, state):
        raise NoLiquid(
            f"At {mixture.temperature:g} K and {pressure / BAR:g} bar the equation has no liquid "
            f"{mixture.fluids[index].name}. A gas has a Henry's constant, but no γ∞."
        )
    return state
