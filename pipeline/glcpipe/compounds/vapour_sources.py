"""The library's vapour-pressure correlations of measured data, best first."""

from collections.abc import Callable, Mapping
from functools import cache

import numpy as np

from glcpipe.compounds.curves import Curve, Function, continued, fitted_polynomial
from glcpipe.compounds.library import PERRY, POLING, REFERENCE_EQUATION, VDI, reference_fit, row
from glcpipe.compounds.tabulated import ORGANIC_CONSTANTS, WATER
from glcpipe.physics.constants import ATMOSPHERE, Array
from glcpipe.physics.virial import CriticalPoint

_WATER_CRITICAL = (647.096, 22.064e6)
_WATER_TERMS = (
    (-7.85951783, 1.0),
    (1.84408259, 1.5),
    (-11.7866497, 3.0),
    (22.6807411, 3.5),
    (-15.9618719, 4.0),
    (1.80122502, 7.5),
)
_AMBROSE_WALTON = ((-5.97616, 1.29874, -0.60394, -1.06841), (-5.03365, 1.11505, -5.41217, -7.46628))
_LOWEST_LISTED, _HIGHEST_CRITICAL_PRESSURE = 1e-15, 3e7
_Row = Mapping[str, float]


def _wagner(critical: tuple[float, float], terms: tuple[tuple[float, float], ...]) -> Function:
    def pressure(temperature: Array) -> Array:
        reduced = temperature / critical[0]
        tau = 1 - reduced
        # Above the critical point only the first term goes on: a straight line in 1/T.
        rest = sum(factor * np.maximum(tau, 0) ** power for factor, power in terms[1:])
        return critical[1] * np.exp((terms[0][0] * tau + rest) / reduced)

    return pressure


def water_vapour_pressure(temperature: Array) -> Array:
    """In Pa, by the IAPWS saturation equation (Wagner and Pruß).

    >>> round(float(water_vapour_pressure(np.array(373.1243))))
    101325
    """
    return _wagner(_WATER_CRITICAL, _WATER_TERMS)(np.asarray(temperature, dtype=np.float64))


def _wagner_with(*powers: float) -> Callable[[_Row], Function]:
    return lambda c: _wagner(
        (c["Tc"], c["Pc"]), tuple(zip((c["A"], c["B"], c["C"], c["D"]), powers, strict=True))
    )


def _dippr(c: _Row) -> Function:
    return lambda t: np.exp(c["C1"] + c["C2"] / t + c["C3"] * np.log(t) + c["C4"] * t ** c["C5"])


def _antoine(base: float) -> Callable[[_Row], Function]:
    def of(c: _Row) -> Function:
        # The equation has a pole at T = −C, which is kept at a distance.
        lowest = min(c["Tmin"], max(100 - c["C"], 100))
        return continued(lambda t: base ** (c["A"] - c["B"] / (t + c["C"])), lowest, 2 * c["Tmax"])

    return of


# file, source, equation, least relative uncertainty
_TABLES = (
    ("Wagner Collection Poling", f"Wagner equation, {POLING}", _wagner_with(1, 1.5, 2.5, 5), 0.005),
    (
        "Wagner Original McGarry",
        "Wagner equation, McGarry (1983)",
        _wagner_with(1, 1.5, 3, 6),
        0.005,
    ),
    ("Antoine Collection Poling", f"Antoine equation, {POLING}", _antoine(10.0), 0.005),
    (
        "VDI PPDS Boiling temperatures at different pressures",
        f"Wagner equation, {VDI}",
        _wagner_with(1, 1.5, 2.5, 5),
        0.01,
    ),
    (
        "Table 2-8 Vapor Pressure of Inorganic and Organic Liquids",
        f"DIPPR equation 101, {PERRY}",
        _dippr,
        0.01,
    ),
    ("Landolt_antoine_V20", "Antoine equation, Landolt-Börnstein IV/20", _antoine(np.e), 0.01),
)


@cache
def vapour_correlations(cas: str) -> tuple[Curve, ...]:
    if cas == WATER:
        valid = (273.15, _WATER_CRITICAL[0])
        return (Curve(water_vapour_pressure, "IAPWS saturation equation", valid, 0.0005),)
    curves = []
    if fit := reference_fit("VaporPressure", cas):
        logarithm, valid = fitted_polynomial(fit), (fit["Tmin"], fit["Tmax"])
        function = continued(lambda t: np.exp(logarithm(t)), *valid)
        curves.append(Curve(function, REFERENCE_EQUATION, valid, 0.003))
    for file, source, equation, uncertainty in _TABLES:
        c = row(f"Vapor Pressure/{file}.tsv", cas)
        low, high = c.get("Tmin", c.get("Tm", 0.0)), c.get("Tmax", c.get("Tc", 0.0))
        if 0 < low < high:
            curves.append(Curve(equation(c), source, (low, high), uncertainty))
    return tuple(curve for curve in curves if _boils_rightly(curve, cas))


def _boils_rightly(curve: Curve, cas: str) -> bool:
    """Some rows of the tables are garbled, and miss the handbook's boiling point by far."""
    boiling = row(ORGANIC_CONSTANTS, cas).get("Tb")
    with np.errstate(all="ignore"):
        ends = curve(np.array(curve.valid))
        if not _LOWEST_LISTED < ends[0] < ends[1] < _HIGHEST_CRITICAL_PRESSURE:
            return False
        if not boiling:
            return True
        miss = abs(np.log(curve(np.array(boiling)) / ATMOSPHERE))
    return bool(miss < 0.3 + 0.01 * curve.overhang(np.array([boiling])))


def ambrose_walton(point: CriticalPoint, boiling_point: float) -> Function:
    """Corresponding states, with the acentric factor that gives this normal boiling point."""
    simple, acentric = (
        _wagner((point.temperature, 1.0), tuple(zip(factors, (1, 1.5, 2.5, 5), strict=True)))
        for factors in _AMBROSE_WALTON
    )
    boiling = np.array(boiling_point)
    factor = np.log(ATMOSPHERE / point.pressure / simple(boiling)) / np.log(acentric(boiling))
    return lambda t: point.pressure * simple(t) * acentric(t) ** factor
