"""Numbers as a journal prints them: a true minus sign, and no more digits than are known."""

import math
from dataclasses import dataclass

from glcpipe.physics.constants import CALORIE, ICE_POINT
from glcpipe.settings import EnergyUnit

MISSING = "–"
SUPERSCRIPTS = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_RAISE = str.maketrans("-0123456789", SUPERSCRIPTS)
_LOWER = str.maketrans(SUPERSCRIPTS, "-0123456789")
_PLAIN_EXPONENTS = range(-4, 6)
_MOST_DIGITS = 8


def fixed(x: float, decimals: int = 2) -> str:
    """A negative number of decimals rounds to tens, hundreds and so on.

    >>> fixed(-1.236), fixed(-0.001), fixed(1234.5, -1), fixed(float("nan"))
    ('−1.24', '0.00', '1230', '–')
    """
    if not math.isfinite(x):
        return MISSING if math.isnan(x) else "∞" if x > 0 else "−∞"
    return f"{round(float(x), decimals):z.{max(decimals, 0)}f}".replace("-", "−")


def significant(x: float, digits: int = 4) -> str:
    """
    >>> significant(1407.04), significant(0.99996), significant(-1.38e-7, 3)
    ('1407', '1.000', '−1.38 × 10⁻⁷')
    """
    if x == 0 or not math.isfinite(x):
        return fixed(x, 0)
    exponent = _exponent(x, digits)
    return _to_place(x, exponent - digits + 1, exponent)


def rounded(x: float, u: float) -> str:
    """`x` alone, to the second significant digit of its uncertainty.

    >>> rounded(5.5123, 0.123), rounded(-2417.0, 260.0), rounded(5.5123, float("nan"))
    ('5.51', '−2420', '5.512')
    """
    return _to_place(x, *_places(x, u)) if _is_known(x, u) else significant(x)


def with_uncertainty(x: float, u: float) -> str:
    """The uncertainty to two significant digits, and the value to the same place (GUM 7.2.6).

    >>> with_uncertainty(5.5123, 0.0996), with_uncertainty(2.347e7, 1.2e6)
    ('5.51 ± 0.10', '(2.35 ± 0.12) × 10⁷')
    """
    if not _is_known(x, u):
        return significant(x)
    place, exponent = _places(x, u)
    if exponent in _PLAIN_EXPONENTS:
        return f"{fixed(x, -place)} ± {fixed(u, -place)}"
    value, error = (fixed(part / 10.0**exponent, exponent - place) for part in (x, u))
    return f"({value} ± {error}){_power(exponent)}"


def percent(fraction: float, decimals: int = 1, *, signed: bool = False) -> str:
    """
    >>> percent(0.0312, signed=True).split()
    ['+3.1', '%']
    """
    if math.isnan(fraction):
        return MISSING
    sign = "+" if signed and round(100 * fraction, decimals) > 0 else ""
    return f"{sign}{fixed(100 * fraction, decimals)}\N{NO-BREAK SPACE}%"


def kelvin(temperature: float) -> str:
    return f"{fixed(temperature)}\N{NO-BREAK SPACE}K"


def celsius(temperature: float) -> str:
    return f"{fixed(temperature - ICE_POINT, 1)}\N{NO-BREAK SPACE}°C"


def parse(printed: str) -> float:
    """The number that `fixed`, `significant` or `rounded` printed. Raises ValueError otherwise.

    >>> parse("−1.38 × 10⁻⁷")
    -1.38e-07
    """
    return float(printed.replace("−", "-").replace(" × 10", "e").translate(_LOWER))


@dataclass(frozen=True)
class Energy:
    """Converts joules, or joules per anything, to a document's unit.

    >>> energy = Energy("cal")
    >>> energy(4184.0), energy.molar, energy.entropy
    (1000.0, 'cal/mol', 'cal/(mol K)')
    """

    unit: EnergyUnit = "J"

    def __call__(self, joules: float) -> float:
        return joules / self.joules

    @property
    def joules(self) -> float:
        """The size of the unit, to divide an array by."""
        return CALORIE if self.unit == "cal" else 1.0

    @property
    def molar(self) -> str:
        return f"{self.unit}/mol"

    @property
    def entropy(self) -> str:
        return f"{self.unit}/(mol K)"


def _is_known(x: float, u: float) -> bool:
    return math.isfinite(x) and 0 < u < math.inf


def _exponent(x: float, digits: int) -> int:
    """The power of ten of the first digit, after rounding has carried."""
    return int(f"{x:.{digits - 1}e}".partition("e")[2])


def _places(x: float, u: float) -> tuple[int, int]:
    """The powers of ten of the last and the first digit to print."""
    first = max(_exponent(x, _MOST_DIGITS), _exponent(u, 2)) if x else _exponent(u, 2)
    return max(_exponent(u, 2) - 1, first - _MOST_DIGITS + 1), first


def _to_place(x: float, place: int, exponent: int) -> str:
    if exponent in _PLAIN_EXPONENTS:
        return fixed(x, -place)
    return fixed(x / 10.0**exponent, exponent - place) + _power(exponent)


def _power(exponent: int) -> str:
    return f" × 10{str(exponent).translate(_RAISE)}"
