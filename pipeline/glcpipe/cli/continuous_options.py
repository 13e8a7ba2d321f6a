"""What the `glc continuous` commands share."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from glcpipe.cli.output import emit
from glcpipe.units import Dimension, UnitError, parse_quantity

if TYPE_CHECKING:
    from glcpipe.equilibria.continuous.inputs import Inputs
    from glcpipe.equilibria.continuous.report.answer import Answer

_Command = TypeVar("_Command", bound=Callable[..., Any])

FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


class Values(click.ParamType):  # type: ignore[type-arg]
    """Values separated by commas, of these types in turn. The last `optional` may be left out."""

    def __init__(self, form: str, *types: Any, optional: int = 0) -> None:
        self.name, self._types, self._optional = form, types, optional

    def get_metavar(self, param: Any, ctx: Any) -> str:
        return self.name

    def convert(self, value: Any, param: Any, ctx: Any) -> tuple[Any, ...]:
        # A file or a compound, which may hold commas itself, always comes first.
        whole = self._types[0] is FILE and Path(value).is_file()
        texts = [value] if whole else value.rsplit(",", len(self._types) - 1)
        if len(texts) < len(self._types) - self._optional:
            self.fail(f"'{value}' does not have the form {self.name}.", param, ctx)
        pairs = zip(self._types, texts, strict=False)
        return tuple(kind.convert(text.strip(), param, ctx) for kind, text in pairs)


class Kelvins(click.ParamType):  # type: ignore[type-arg]
    """A difference of temperatures, so that 30°C is 30 K."""

    name = "kelvins"

    def convert(self, value: Any, param: Any, ctx: Any) -> float:
        try:
            return parse_quantity(value, Dimension.TEMPERATURE, difference=True)
        except UnitError as error:
            self.fail(str(error), param, ctx)


def series_of(form: str, kind: Any) -> Values:
    return Values(form, *[kind] * 50, optional=49)


def options(*decorators: Callable[[Any], Any]) -> Callable[[_Command], _Command]:
    """Several options as one decorator."""

    def apply(command: _Command) -> _Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def exactly(count: int, given: dict[str, Any], names: Sequence[str]) -> list[str]:
    """The options, of these, that were given."""
    chosen = [name for name in names if given[name] is not None]
    if len(chosen) != count:
        flags = ", ".join(f"--{name.replace('_', '-')}" for name in names)
        raise click.UsageError(f"Give {('one', 'two')[count - 1]} of {flags}.")
    return chosen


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
