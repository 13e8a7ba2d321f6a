"""`glc predict`"""

from pathlib import Path
from typing import Any

import click

from glcpipe.cli.asking import ask, asking_options


@click.command("predict")
@click.option(
    "--solute", "solutes", required=True, multiple=True, metavar="NAME", help="May be repeated."
)
@asking_options
def command(
    study: tuple[Path, ...],
    solutes: tuple[str, ...],
    solvents: tuple[str, ...],
    temperature: float | None,
    as_json: bool,
    out: Path | None,
    **options: Any,
) -> None:
    """Predict γ∞ for a solute that was not measured.

    The model is the one that predicted the STUDY's own solutes best in that solvent, and the
    interval comes from its errors there.
    """
    from glcpipe.report.sections.correlations.answers import prediction_sections

    answer = ask(study, solutes, solvents, temperature, options)
    best = answer.prediction.best
    summary = {
        "predictions": best.to_dict("records"),
        "candidates": answer.prediction.candidates.to_dict("records"),
    }
    sections = prediction_sections(answer.prediction, answer.temperature)
    answer.emit("Predicted γ∞", summary, sections, {"predictions": best}, as_json=as_json, out=out)
