"""The measurement model: everything that follows from one observation's inputs.

It is one pure function, so that its sensitivities can be had by changing an input. An input that
an observation lacks is NaN, and so is whatever depends on it.
"""

from collections.abc import Mapping

import numpy as np

from glcpipe.physics import column, gas_phase
from glcpipe.physics.constants import GAS_CONSTANT, ICE_POINT, Array
from glcpipe.settings import Correction

Inputs = Mapping[str, Array]

OUTPUTS = ("ln_gamma", "ln_omega", "ln_vg", "ln_k_l", "ln_henry", "ln_volatility", "chi")
"""What is pooled and given an uncertainty. The volatility is Henry's constant per molality."""


def evaluate(x: Inputs, correction: Correction) -> dict[str, Array]:
    # A faulty row yields NaN here, and validation names it afterwards.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        volumes = _retention(x)
        return volumes | _solution(x, volumes["specific_volume"], volumes["pressure"], correction)


def _first(*candidates: Array) -> Array:
    """Row by row, the first candidate that is not NaN."""
    chosen, *others = candidates
    missing = np.isnan(chosen)
    return np.where(missing, _first(*others), chosen) if others and missing.any() else chosen


def _retention(x: Inputs) -> dict[str, Array]:
    temperature, outlet = x["temperature"], x["outlet_pressure"]
    room = _first(x["ambient_pressure"], outlet)
    inlet = _first(
        x["inlet_pressure"], room + x["inlet_gauge_pressure"], outlet + x["pressure_drop"]
    )
    j = column.compressibility_factor(inlet, outlet)

    meter_temperature = _first(x["flow_temperature"], x["standard_temperature"], temperature)
    meter_dry_pressure = np.where(
        np.isnan(x["flow_temperature"]),
        _first(x["standard_pressure"], outlet),
        room - x["water_pressure"],
    )
    flow = column.column_flow(x["flow"], meter_temperature, meter_dry_pressure, temperature, outlet)

    first_mass = x["solvent_mass"]
    bled = column.mass_after_bleed(
        first_mass, x["final_solvent_mass"], x["elapsed_time"], x["run_time"]
    )
    mass = _first(bled, first_mass)
    packing = x["support_mass"] / x["support_density"] + first_mass / x["solvent_density"]
    geometric_volume = x["column_volume"] - packing + x["system_volume"]
    hold_up_time = _first(x["dead_time"], x["gas_volume"] / flow, geometric_volume / flow)
    net_volume = column.net_retention_volume(j, flow, x["retention_time"], hold_up_time)
    return {
        "inlet": inlet,
        "j": j,
        "pressure": _first(outlet / j, x["mean_pressure"]),
        "meter_temperature": meter_temperature,
        "meter_dry_pressure": meter_dry_pressure,
        "column_flow": flow,
        "mass": mass,
        "hold_up_time": hold_up_time,
        "net_volume": net_volume,
        "specific_volume": _first(net_volume / mass, x["vg"], x["vg0"] * temperature / ICE_POINT),
    }


def _solution(x: Inputs, vg: Array, pressure: Array, correction: Correction) -> dict[str, Array]:
    temperature, vapour_pressure = x["temperature"], x["vapour_pressure"]
    terms = gas_phase.gas_correction(
        correction,
        temperature=temperature,
        mean_pressure=pressure,
        vapour_pressure=vapour_pressure,
        molar_volume=x["molar_volume"],
        solute_virial=x["solute_virial"],
        cross_virial=x["cross_virial"],
        carrier_virial=x["carrier_virial"],
    )
    carrier_term = np.where(np.isnan(pressure), 0.0, terms.carrier)
    ln_solvent_mass, ln_solute_mass = (
        np.log(x["solvent_molar_mass"]),
        np.log(x["solute_molar_mass"]),
    )
    given_gamma, given_omega = np.log(x["gamma"]), np.log(x["omega"])

    uncorrected = np.log(gas_phase.activity_per_molality(vg, temperature, vapour_pressure))
    activity = _first(
        uncorrected + carrier_term + terms.vapour,
        given_gamma + ln_solvent_mass,
        given_omega + ln_solute_mass,
    )
    ln_gamma = _first(given_gamma, activity - ln_solvent_mass)
    ln_omega = _first(given_omega, activity - ln_solute_mass)
    volatility = activity + np.log(vapour_pressure) - terms.vapour
    # A polymer without a molar mass counts as endless.
    displaced_mass = x["molar_volume"] * x["solvent_density"]
    size_ratio = np.where(x["endless"] == 1, 0.0, displaced_mass / x["solvent_molar_mass"])
    return {
        "carrier_term": carrier_term,
        "vapour_term": terms.vapour,
        "ln_uncorrected": uncorrected - ln_solvent_mass,
        "ln_coefficient": _first(ln_gamma, ln_omega),
        "ln_gamma": ln_gamma,
        "ln_omega": ln_omega,
        "ln_vg": np.log(vg),
        "ln_k_l": np.log(x["solvent_density"] * GAS_CONSTANT * temperature) - volatility,
        "ln_henry": volatility - ln_solvent_mass,
        "ln_volatility": volatility,
        "chi": activity - np.log(displaced_mass) - 1 + size_ratio,
    }
