"""From a specific retention volume to γ∞. Equation numbers are Pecsar's."""

from typing import NamedTuple

from glcpipe.physics.constants import GAS_CONSTANT, Array
from glcpipe.settings import Correction


class GasCorrection(NamedTuple):
    """The two terms that are added to the logarithm of the uncorrected coefficient."""

    carrier: Array
    """Proportional to the mean column pressure."""
    vapour: Array
    """Proportional to the solute's vapour pressure."""


def activity_per_molality(vg: Array, temperature: Array, vapour_pressure: Array) -> Array:
    """R T / (Vg p°), in kg/mol.

    Over the solvent's molar mass it is the uncorrected γ (24); over the solute's, Ω.

    >>> round(activity_per_molality(1.4126, 313.0, 0.184 * 101325) / 0.018, 1)
    5.5
    """
    return GAS_CONSTANT * temperature / (vg * vapour_pressure)


def gas_correction(
    equation: Correction,
    *,
    temperature: Array,
    mean_pressure: Array,
    vapour_pressure: Array,
    molar_volume: Array,
    solute_virial: Array,
    cross_virial: Array,
    carrier_virial: Array,
) -> GasCorrection:
    """The correction for gas imperfection and for the pressure on the liquid.

    Eq. 64 is P (2 B_cross − v)/RT − p° (B_solute − v)/RT. Eq. 66 also subtracts the carrier's own
    coefficient from 2 B_cross, Eq. 68 puts B_solute in the place of both, and Eq. 44 only turns
    the vapour pressure into a fugacity.
    """
    rt = GAS_CONSTANT * temperature
    if equation == "44":
        return GasCorrection(0 * mean_pressure, -vapour_pressure * solute_virial / rt)
    if equation == "68":
        virial = solute_virial
    else:
        virial = 2 * cross_virial - (carrier_virial if equation == "66" else 0)
    return GasCorrection(
        carrier=mean_pressure * (virial - molar_volume) / rt,
        vapour=vapour_correction(temperature, vapour_pressure, solute_virial, molar_volume),
    )


def vapour_correction(
    temperature: Array, vapour_pressure: Array, solute_virial: Array, molar_volume: Array
) -> Array:
    """−p° (B_solute − v)/RT: the logarithm of p° over the liquid's fugacity at zero pressure."""
    return -vapour_pressure * (solute_virial - molar_volume) / (GAS_CONSTANT * temperature)
