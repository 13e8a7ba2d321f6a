"""Units as labs write them, converted to SI at the edges of the pipeline."""

import re
from dataclasses import dataclass
from enum import Enum
from functools import cache
from typing import Any

from glcpipe.findings import GlcError


class UnitError(GlcError):
    """A unit is missing, unknown or of the wrong kind."""


class Dimension(Enum):
    """A kind of quantity: its name in messages, and the SI unit that it is held in."""

    NUMBER = ("pure number", "")
    TEMPERATURE = ("temperature", "K")
    PRESSURE = ("pressure", "Pa")
    GAUGE_PRESSURE = ("gauge pressure", "Pa")
    TIME = ("time", "s")
    MASS = ("mass", "kg")
    AMOUNT = ("amount of substance", "mol")
    LENGTH = ("length", "m")
    VOLUME = ("volume", "m^3")
    FLOW = ("volume flow", "m^3/s")
    STANDARD_FLOW = ("standard volume flow", "m^3/s")
    DENSITY = ("density", "kg/m^3")
    SPECIFIC_VOLUME = ("volume per mass", "m^3/kg")
    MOLAR_MASS = ("molar mass", "kg/mol")
    MOLAR_VOLUME = ("molar volume", "m^3/mol")
    MOLAR_ENERGY = ("molar energy", "J/mol")
    MOLAR_ENTROPY = ("molar entropy or heat capacity", "J/mol/K")
    ENERGY = ("energy per molecule", "J")
    DIPOLE = ("dipole moment", "C*m")
    SOLUBILITY_PARAMETER = ("solubility parameter", "Pa^0.5")
    PER_KELVIN = ("reciprocal temperature", "1/K")

    def __init__(self, noun: str, si_unit: str) -> None:
        self.noun = noun
        self.si_unit = si_unit


@dataclass(frozen=True)
class Conversion:
    """SI value = `scale` × value + `offset`. A difference takes the scale alone."""

    scale: float
    offset: float = 0.0


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@cache
def conversion(unit: str, dimension: Dimension) -> Conversion:
    """How to turn values in `unit` into SI. Raises `UnitError` unless it measures `dimension`."""
    spelled = re.sub(r"(?<=[a-z])([23])", r"^\1", unit)
    try:
        zero, one = (_registry().Quantity(x, spelled).m_as(dimension.si_unit) for x in (0.0, 1.0))
    except Exception as error:
        raise UnitError(f"'{unit}' is not a unit of {dimension.noun}.") from error
    return Conversion(one - zero, zero)


def split_quantity(text: str) -> tuple[float, str]:
    """The number and the unit of a text such as `1e-4bar` or `0.5 %`."""
    match = re.fullmatch(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*", text)
    if not match:
        raise UnitError(f"'{text}' is not a number followed by its unit.")
    return float(match[1]), match[2]


def parse_quantity(text: str, dimension: Dimension, *, difference: bool = False) -> float:
    """The SI value of a text such as `650K`."""
    number, unit = split_quantity(text)
    to_si = conversion(unit, dimension)
    return number * to_si.scale + (0.0 if difference else to_si.offset)
