"""The options that describe a mixture to `glc eos`."""

import re
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from glcpipe.cli.options import PRESSURE, TEMPERATURE, Quantity, Values, series_of
from glcpipe.cli.output import emit, output_options
from glcpipe.units import Dimension

if TYPE_CHECKING:
    from glcpipe.equilibria.eos.problem import Problem
    from glcpipe.equilibria.eos.report.answer import Answer

_EQUATIONS = ("carnahan-starling", "van-der-waals", "redlich-kwong", "soave", "peng-robinson")
_VOLUME = Quantity(Dimension.MOLAR_VOLUME)
STUDY = click.Path(exists=True, file_okay=False, path_type=Path)
NUMBERS = series_of("NUMBER,…", click.FLOAT)
_OPTIONS = (
    click.option("--components", required=True, help="Names, parted by commas or semicolons."),
    click.option(
        "--equation", type=click.Choice(_EQUATIONS), default=_EQUATIONS[0], show_default=True
    ),
    click.option(
        "--alpha",
        type=NUMBERS,
        default="1",
        show_default=True,
        help="Non-randomness: one number, or one per pair (12,13,23). 0 is random mixing.",
    ),
    click.option("--kij", type=NUMBERS, help="One number, or one per pair."),
    click.option(
        "--cross-virial",
        type=Quantity(Dimension.MOLAR_VOLUME, signed=True),
        help="Take k_ij from this, such as -20cm3/mol.",
    ),
    click.option("--from-study", type=STUDY, help="Take k_ij from a study's pressure series."),
    click.option("--areas", type=NUMBERS, help="Surface areas q; equal if not given."),
    click.option(
        "--saturated",
        type=Values("NAME,PRESSURE,VOLUME", click.STRING, PRESSURE, _VOLUME),
        multiple=True,
        help="Your vapour pressure and liquid molar volume at the temperature.",
    ),
    click.option(
        "--compressed",
        type=Values("NAME,PRESSURE,FUGACITY,VOLUME", click.STRING, PRESSURE, PRESSURE, _VOLUME),
        multiple=True,
        help="Your fugacity and molar volume at a high pressure.",
    ),
    click.option(
        "--critical",
        type=Values("NAME,TC,PC,OMEGA", click.STRING, TEMPERATURE, PRESSURE, click.FLOAT),
        multiple=True,
        help="Your critical constants and acentric factor.",
    ),
    click.option("--critical-only", is_flag=True, help="Take a and b from critical constants."),
    output_options,
)


def answering(*, binary: bool) -> Callable[[Callable[..., "Answer"]], Callable[..., None]]:
    """Makes a command of a function that takes a `Problem` and its own options."""

    def decorate(solve: Callable[..., "Answer"]) -> Callable[..., None]:
        @wraps(solve)
        def command(as_json: bool, out: Path | None, **options: Any) -> None:
            settings = {name: _plain(value) for name, value in options.items()}
            problem = _problem(options, binary)
            answer = solve(problem, **options)
            emit(
                {**answer.summary, "equation": problem.equation, "simulated": problem.simulated},
                answer.document(problem),
                answer.tables,
                as_json=as_json,
                out=out,
                findings=list(dict.fromkeys(problem.findings)),
                inputs=list(dict.fromkeys(problem.files)),
                settings=settings | {"simulated": problem.simulated},
            )

        for option in reversed(_OPTIONS):
            command = option(command)
        return command

    return decorate


def _plain(value: object) -> object:
    return str(value) if isinstance(value, Path) else value


def _components(text: str, binary: bool) -> list[str]:
    # The commas in 2,2,4-trimethylpentane and N,N-dimethylformamide part nothing.
    parts = text.split(";") if ";" in text else re.split(r"(?<!\b\d)(?<!\bN),|,(?![\dN])", text)
    names = [part.strip() for part in parts]
    if not all(names) or len(names) < 2 or (binary and len(names) > 2):
        wanted = "two" if binary else "two or more"
        raise click.BadParameter(f"Give {wanted} names.", param_hint="--components")
    return names


def _problem(options: dict[str, Any], binary: bool) -> "Problem":
    """Takes its own options out of `options`."""
    names = _components(options.pop("components"), binary)
    kij, virial, study = (options.pop(name) for name in ("kij", "cross_virial", "from_study"))
    if sum(each is not None for each in (kij, virial, study)) > 1:
        raise click.UsageError("Give one of --kij, --cross-virial and --from-study.")
    if min(options["alpha"]) < 0:
        raise click.BadParameter("It cannot be negative.", param_hint="--alpha")

    from glcpipe.equilibria.eos import Compressed, Critical, Saturated
    from glcpipe.equilibria.eos.problem import Problem

    given: dict[str, list[Any]] = {}
    for kind in (Saturated, Compressed, Critical):
        for name, *values in options.pop(kind.__name__.lower()):
            if name not in names:
                raise click.UsageError(f"'{name}' is not one of --components.")
            given.setdefault(name, []).append(kind(*values))
    return Problem(
        components=names,
        kij=kij or (),
        areas=options.pop("areas") or (),
        given=given,
        cross_virial=virial,
        study=study,
        **{name: options.pop(name) for name in ("equation", "alpha", "critical_only")},
    )
