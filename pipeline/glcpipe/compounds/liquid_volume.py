"""The density and molar volume of the pure liquid, which follow from each other."""

import math
from dataclasses import replace
from functools import cache

import numpy as np

from glcpipe.compounds.critical import critical, highest_liquid_temperature
from glcpipe.compounds.curves import (
    Curve,
    Function,
    choose,
    continued,
    extrapolation,
    fitted_polynomial,
    scatter,
)
from glcpipe.compounds.definition import Definition, MissingProperty, Point, how_to_give, label
from glcpipe.compounds.given import Policy, disagreement, given_curve, has_own_slope
from glcpipe.compounds.library import (
    CRC,
    PERRY,
    REFERENCE_EQUATION,
    ROOM,
    VDI,
    reference_fit,
    row,
)
from glcpipe.compounds.tabulated import ORGANIC_CONSTANTS, tabulated, value_or
from glcpipe.findings import Severity
from glcpipe.physics.constants import GAS_CONSTANT, GRAM, Array

_OTHER = {"density": "molar_volume", "molar_volume": "density"}
_OUTLIER = 0.01
_HANDBOOK_TEMPERATURE = 293.15
_TYPICAL_EXPANSION = 8e-4  # 1/K
# Relative uncertainty per kelvin, when a value is moved along a measured or an estimated slope.
_KNOWN_DRIFT, _GUESSED_DRIFT = 3e-5, 3e-4
_RACKETT_UNCERTAINTY, _ROUGH_UNCERTAINTY = 0.08, 0.35


def liquid_curve(compound: Definition, quantity: str, span: Array) -> Curve:
    """`quantity` is `density` or `molar_volume`."""
    points = _own_points(compound, quantity)
    if not points:
        return _from_library(compound, quantity, span)
    measured = bool(_correlations(compound.library_cas))
    trusted = measured or has_own_slope(points) or "expansion_coefficient" in compound.constants
    near, far = (25.0, 100.0) if trusted else (5.0, 50.0)
    policy = Policy(quantity, uncertainty=0.002, near=near, far=far, tolerance=0.05)
    if not measured:
        drift = _KNOWN_DRIFT if trusted else _GUESSED_DRIFT
        return given_curve(compound, policy, points, span, _expansion(compound, quantity), drift)
    guide = _from_library(compound, quantity, span)
    curve = given_curve(compound, policy, points, span, guide, _KNOWN_DRIFT)
    return curve.noting(*disagreement(compound, policy, points, guide, guide.uncertainty))


def _own_points(compound: Definition, quantity: str) -> list[Point]:
    """The properties table's values, else the compounds table's, as either quantity."""
    mass, other = tabulated(compound, "molar_mass"), _OTHER[quantity]
    at_room = {
        name: (Point(ROOM, compound.constants[name].value, compound.cells[name]),)
        for name in _OTHER
        if name in compound.constants
    }
    for table in (compound.points, at_room):
        points = list(table.get(quantity, ()))
        taken = {round(point.temperature, 1) for point in points}
        points += [
            replace(point, value=mass.value / point.value)
            for point in table.get(other, ())
            if mass and round(point.temperature, 1) not in taken
        ]
        if points:
            return sorted(points)
    return []


def _expansion(compound: Definition, quantity: str) -> Curve:
    """How the quantity changes with temperature, but for a factor."""
    limit = highest_liquid_temperature(compound)
    own = compound.constants.get("expansion_coefficient")
    sign = 1 if quantity == "molar_volume" else -1
    if not own and math.isfinite(limit):
        volume = _rackett(compound, quantity)
        return Curve(lambda t: volume(t) ** sign, "Rackett equation", (0.0, limit), 0.0)
    coefficient = own.value if own else _TYPICAL_EXPANSION
    source = f"{'the given' if own else 'a typical'} expansion coefficient, {coefficient:g}/K"
    return Curve(lambda t: np.exp(sign * coefficient * (t - ROOM)), source, (0.0, limit), 0.0)


def _rackett(compound: Definition, quantity: str) -> Function:
    """The molar volume, with Yamada and Gunn's compressibility."""
    point = critical(compound, quantity).point
    compressibility = max(0.29056 - 0.08775 * point.acentric_factor, 0.2)
    scale = GAS_CONSTANT * point.temperature / point.pressure
    return lambda t: scale * compressibility ** (1 + _tau(t, point.temperature) ** (2 / 7))


def _tau(temperature: Array, critical_temperature: float) -> Array:
    return np.maximum(1 - temperature / critical_temperature, 0.0)


def _from_library(compound: Definition, quantity: str, span: Array) -> Curve:
    if ranked := _correlations(compound.library_cas):
        best, others = choose(ranked, span, _OUTLIER)
        spread = max(best.uncertainty, scatter(best, others, span))
        curve = replace(best, uncertainty=math.hypot(spread, _GUESSED_DRIFT * best.overhang(span)))
        curve = curve.noting(*extrapolation(compound, quantity, curve, span, harmless=50.0))
    else:
        curve = _estimate(compound, quantity, span)
    if quantity == "molar_volume":
        return curve
    mass = _library_mass(compound)
    return replace(curve, function=lambda t: mass / curve(t))


def _library_mass(compound: Definition) -> float:
    """The molar mass that the library's molar volumes go with."""
    mass = compound.constants.get("formula_mass") or compound.constants.get("molar_mass")
    if not mass:
        raise MissingProperty(compound, "density")
    return mass.value


def _estimate(compound: Definition, quantity: str, span: Array) -> Curve:
    """A molar volume from one handbook density, or failing that from the critical point."""
    handbook = row(ORGANIC_CONSTANTS, compound.library_cas)
    # The handbook's density of anything that is solid or gaseous in the room is not a liquid's.
    liquid = handbook.get("Tm", 0) < 305 < value_or(compound, "boiling_point", math.inf)
    if "rho" in handbook and liquid and ("Tm" in handbook or "RI" in handbook) and compound.formula:
        shape = _expansion(compound, "molar_volume")
        at = np.array(_HANDBOOK_TEMPERATURE)
        factor = _library_mass(compound) / handbook["rho"] / float(shape(at))
        source = f"{CRC} density near 20 °C, moved with the slope of: {shape.source}"
        curve = Curve(lambda t: factor * shape(t), source, (float(at), float(at)), 0.0)
        uncertainty = math.hypot(0.005, _GUESSED_DRIFT * curve.overhang(span))
        curve, severity = replace(curve, uncertainty=uncertainty), Severity.INFO
    else:
        known = critical(compound, quantity)
        if known.rough and quantity == "density":
            raise MissingProperty(compound, quantity)
        uncertainty = _ROUGH_UNCERTAINTY if known.rough else _RACKETT_UNCERTAINTY
        source = "Rackett equation" + ", for a typical solute of this volatility" * known.rough
        valid = (0.3 * known.point.temperature, known.point.temperature)
        curve = Curve(_rackett(compound, quantity), f"estimated: {source}", valid, uncertainty)
        # γ∞ hardly depends on the solute's volume, but K_L is proportional to the solvent's density.
        severity = Severity.WARNING if known.rough or quantity == "density" else Severity.INFO
    message = (
        f"The {label(quantity)} of {compound.name} is an estimate, good to about "
        f"{100 * curve.uncertainty:.2g} % ({source})."
    )
    remedy = how_to_give(compound, quantity)
    return curve.noting(compound.finding(severity, "estimated-property", quantity, message, remedy))


@cache
def _correlations(cas: str) -> tuple[Curve, ...]:
    """Molar volumes of the saturated liquid, best first."""
    curves = []
    if fit := reference_fit("VolumeLiquid", cas):
        valid = (fit["Tmin"], fit["Tmax"])
        curves.append(
            Curve(continued(fitted_polynomial(fit), *valid), REFERENCE_EQUATION, valid, 0.001)
        )
    if c := row("Density/Perry Parameters 105.tsv", cas):

        def dippr(temperature: Array) -> Array:
            return c["C2"] ** (1 + _tau(temperature, c["C3"]) ** c["C4"]) / c["C1"]

        curves.append(Curve(dippr, f"DIPPR equation 105, {PERRY}", (c["Tmin"], c["Tmax"]), 0.005))
    if v := row("Density/VDI PPDS Density of Saturated Liquids.tsv", cas):

        def ppds(temperature: Array) -> Array:
            tau = _tau(temperature, v["Tc"])
            terms = zip("ABCD", (0.35, 2 / 3, 1, 4 / 3), strict=True)
            return v["MW"] * GRAM / (v["rhoc"] + sum(v[name] * tau**power for name, power in terms))

        melting = row(
            "Vapor Pressure/VDI PPDS Boiling temperatures at different pressures.tsv", cas
        )
        valid = (melting.get("Tm", 0.3 * v["Tc"]), v["Tc"])
        curves.append(Curve(ppds, f"PPDS equation, {VDI}", valid, 0.005))
    return tuple(curves)
