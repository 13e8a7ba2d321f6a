"""The homologous series of Alberty's papers."""

from dataclasses import dataclass

from glcpipe.physics.constants import GRAM, Array

_CARBON, _HYDROGEN = 12.011 * GRAM, 2.016 * GRAM


@dataclass(frozen=True)
class Series:
    """The hydrocarbons C(n)H(2n + 2 `extra_hydrogen`), from n = `first`."""

    name: str
    first: int
    extra_hydrogen: int
    linear_from: int
    """The first carbon number that lies on the series' straight line, as the papers take it."""

    def molar_mass(self, carbon_number: Array) -> Array:
        return carbon_number * _CARBON + (carbon_number + self.extra_hydrogen) * _HYDROGEN


ALKANES = Series("alkane", 1, 1, 2)
ALKENES = Series("alkene", 2, 0, 4)
ALKYNES = Series("alkyne", 2, -1, 3)
ALKYLBENZENES = Series("alkylbenzene", 6, -3, 7)
SERIES = {series.name: series for series in (ALKANES, ALKENES, ALKYNES, ALKYLBENZENES)}
