"""Option types that several commands share."""

import math
from typing import Any

import click

from glcpipe.units import Dimension, UnitError, parse_quantity


class Quantity(click.ParamType):  # type: ignore[type-arg]
    """A positive quantity with its unit, such as `650K`, delivered in SI."""

    def __init__(self, dimension: Dimension, *, signed: bool = False) -> None:
        self.dimension = dimension
        self.signed = signed
        self.name = dimension.name.lower()

    def convert(self, value: Any, param: Any, ctx: Any) -> float:
        try:
            si_value = parse_quantity(str(value), self.dimension)
        except UnitError as error:
            self.fail(str(error), param, ctx)
        if not math.isfinite(si_value) or (si_value <= 0 and not self.signed):
            self.fail(f"'{value}' is not a possible {self.dimension.noun}.", param, ctx)
        return si_value


TEMPERATURE = Quantity(Dimension.TEMPERATURE)
PRESSURE = Quantity(Dimension.PRESSURE)
