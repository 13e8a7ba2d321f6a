"""What `glc predict` and `glc select` share: a study, and the systems that are asked about."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import glcpipe
from glcpipe.cli.options import TEMPERATURE
from glcpipe.cli.output import emit, output_options
from glcpipe.cli.study_options import chosen, progress_line, study_options
from glcpipe.findings import Finding, NoSolution, Severity
from glcpipe.schema.measurements import TEMPERATURE as COLUMN_TEMPERATURE

if TYPE_CHECKING:
    import pandas as pd

    from glcpipe.compounds import Compound
    from glcpipe.correlate import Prediction
    from glcpipe.report.document import Section
    from glcpipe.results import Results


def asking_options(command: Callable[..., None]) -> Callable[..., None]:
    solvents = click.option(
        "--solvent",
        "solvents",
        multiple=True,
        metavar="NAME",
        help="A solvent, measured or not; by default the study's. May be repeated.",
    )
    temperature = click.option(
        "--temperature", type=TEMPERATURE, help="Such as 313K; by default the study's middle one."
    )
    return solvents(temperature(study_options(output_options(command))))


@dataclass(frozen=True)
class Answer:
    results: "Results"
    solutes: "list[Compound]"
    temperature: float
    prediction: "Prediction"
    findings: list[Finding]

    def emit(
        self,
        title: str,
        summary: Mapping[str, object],
        sections: "Sequence[Section]",
        tables: "Mapping[str, pd.DataFrame]",
        *,
        as_json: bool,
        out: Path | None,
    ) -> None:
        from glcpipe.report import findings_section
        from glcpipe.report.document import Document
        from glcpipe.schema.thermoml import SIMULATED

        settings, prediction = self.results.settings, self.prediction
        parts = [*sections, findings_section(self.findings)]
        emit(
            {"temperature_K": self.temperature, "simulated": settings.simulated, **summary},
            Document(
                title, f"From the study {self.results.name}", parts, SIMULATED * settings.simulated
            ),
            {**tables, "candidates": prediction.candidates, "league": prediction.league},
            as_json=as_json,
            out=out,
            findings=self.findings,
            inputs=self.results.files,
            settings=asdict(settings),
        )


def ask(
    study: Sequence[Path],
    solutes: Sequence[str],
    solvents: Sequence[str],
    temperature: float | None,
    options: dict[str, Any],
) -> Answer:
    from glcpipe.compounds import identify
    from glcpipe.correlate import predict
    from glcpipe.correlate.prediction import remarks
    from glcpipe.ingest import read_study

    low, high = COLUMN_TEMPERATURE.bounds
    if temperature is not None and not low <= temperature <= high:
        raise click.BadParameter(
            f"it must be from {low} K to {high} K.", param_hint="--temperature"
        )
    with progress_line() as progress:
        results = glcpipe.run(study, progress=progress, **chosen(options))
    catalogue, gamma = identify(read_study(study)), results.gamma
    guests = [catalogue.find(name) for name in solutes]
    hosts = [catalogue.find(name) for name in solvents or gamma["solvent"].unique()]
    temperature = temperature or float(gamma["set_point_K"].quantile(0.5, "lower"))
    systems = [(host, guest) for host in hosts for guest in guests]
    prediction = predict(gamma, catalogue, results.settings, systems, temperature)
    findings = remarks(prediction, systems)
    if prediction.candidates.empty:
        raise NoSolution(
            " ".join(each.message for each in findings if each.severity is Severity.WARNING)
        )
    involved = {compound.name for system in systems for compound in system} | {""}
    findings += [
        each
        for each in results.findings
        if (each.solvent or each.solute) and {each.solvent, each.solute} <= involved
    ]
    return Answer(results, guests, temperature, prediction, findings)
