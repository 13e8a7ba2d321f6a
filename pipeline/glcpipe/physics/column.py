"""Flow, pressure and volumes in the column. Equation numbers are Pecsar's."""

from glcpipe.physics.constants import ICE_POINT, Array


def compressibility_factor(inlet_pressure: Array, outlet_pressure: Array) -> Array:
    """James and Martin's j = 1.5 (r² − 1)/(r³ − 1), r = inlet over outlet pressure (21).

    The common factor r − 1 is divided out, so that no pressure drop gives exactly 1.

    >>> compressibility_factor(2e5, 1e5) == 9 / 14
    True
    """
    ratio = inlet_pressure / outlet_pressure
    return 1.5 * (ratio + 1) / (ratio * ratio + ratio + 1)


def column_flow(
    meter_flow: Array,
    meter_temperature: Array,
    meter_dry_pressure: Array,
    temperature: Array,
    outlet_pressure: Array,
) -> Array:
    """The flow of dry carrier at column temperature and outlet pressure, by the ideal gas law.

    `meter_dry_pressure` is the pressure in the meter less that of any water vapour there.

    >>> column_flow(20.0, 300.0, 97e3, 330.0, 100e3)
    21.34
    """
    return meter_flow * meter_dry_pressure * temperature / (outlet_pressure * meter_temperature)


def mass_after_bleed(first: Array, final: Array, elapsed_time: Array, run_time: Array) -> Array:
    """The solvent's mass, linear in time between two weighings (Appendix D).

    >>> round(mass_after_bleed(0.188, 0.056, 52, 152), 3)
    0.143
    """
    return first + (final - first) * elapsed_time / run_time


def net_retention_volume(j: Array, flow: Array, retention_time: Array, dead_time: Array) -> Array:
    """V_N = j F (t_R − t_0) (20).

    >>> net_retention_volume(0.5, 20.0, 11.0, 1.0)
    100.0
    """
    return j * flow * (retention_time - dead_time)


def reduced_to_ice_point(volume: Array, temperature: Array) -> Array:
    """Vg0 = Vg × 273.15 K / T.

    >>> reduced_to_ice_point(100.0, 546.3)
    50.0
    """
    return volume * (ICE_POINT / temperature)
