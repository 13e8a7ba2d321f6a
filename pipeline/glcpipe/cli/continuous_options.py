"""What the `glc continuous` commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from glcpipe.cli.output import emit
from glcpipe.units import Dimension, UnitError, parse_quantity

if TYPE_CHECKING:
    from glcpipe.equilibria.continuous.inputs import Inputs
    from glcpipe.equilibria.continuous.report.answer import Answer


class Kelvins(click.ParamType):  # type: ignore[type-arg]
    """A difference of temperatures, so that 30°C is 30 K."""

    name = "kelvins"

    def convert(self, value: Any, param: Any, ctx: Any) -> float:
        try:
            return parse_quantity(value, Dimension.TEMPERATURE, difference=True)
        except UnitError as error:
            self.fail(str(error), param, ctx)


def respond(answer: "Answer", inputs: "Inputs", given: dict[str, Any]) -> None:
    settings = {
        name: _plain(value) for name, value in given.items() if name not in ("as_json", "out")
    }
    emit(
        {**answer.summary, "simulated": inputs.simulated},
        answer.document(inputs),
        answer.tables,
        as_json=given["as_json"],
        out=given["out"],
        findings=[*inputs.findings, *answer.findings],
        inputs=inputs.files,
        settings={**settings, "simulated": inputs.simulated},
    )


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    return value.name if isinstance(value, Path) else value
