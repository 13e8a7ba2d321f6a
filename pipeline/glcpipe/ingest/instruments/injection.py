"""What an instrument export holds, whoever made the instrument. Times are in seconds."""

import math
from dataclasses import dataclass

import numpy as np

from glcpipe.physics.constants import MINUTE, Array


@dataclass(frozen=True)
class Peak:
    """What is not known is NaN."""

    apex: float
    area: float = math.nan
    """In the unit of the vendor's table, or the signal's unit times seconds."""
    name: str = ""
    first_moment: float = math.nan
    asymmetry: float = math.nan
    """Rear over front half-width at a tenth of the height."""
    width: float = math.nan
    """At half height."""

    def __str__(self) -> str:
        time = f"{self.apex / MINUTE:.3f} min"
        return f"{self.name} at {time}" if self.name else time


@dataclass(frozen=True)
class Recording:
    """A detector's trace."""

    time: Array
    response: Array
    unit: str = ""

    @property
    def interval(self) -> float:
        return float(np.median(np.diff(self.time)))


@dataclass(frozen=True)
class Signal:
    """One detector's view of an injection: the vendor's peak table, a trace, or both."""

    name: str
    peaks: tuple[Peak, ...] = ()
    recording: Recording | None = None


@dataclass(frozen=True)
class Conditions:
    """The column's state during an injection, in SI."""

    temperature: float
    pressure_drop: float
    standard_flow: float


@dataclass(frozen=True)
class Injection:
    sample: str
    signals: tuple[Signal, ...]
    amount: float = math.nan
    """Moles injected."""
    conditions: Conditions | None = None
