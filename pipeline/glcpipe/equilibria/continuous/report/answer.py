"""The parts that every answer has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from glcpipe.equilibria.continuous.distributions import Distribution, Gamma, Gaussian, LogNormal
from glcpipe.equilibria.continuous.inputs import Inputs
from glcpipe.findings import Finding
from glcpipe.report import findings_section
from glcpipe.report.document import Block, Bullets, Document, Grid, Paragraph, Section
from glcpipe.report.numbers import significant
from glcpipe.report.text import Text
from glcpipe.schema.thermoml import SIMULATED

_PAPER = "Equation numbers are those of M. T. Rätzsch, Continuous thermodynamics."


@dataclass(frozen=True)
class Answer:
    """The tables among `results` are what the terminal shows."""

    title: str
    subtitle: str
    summary: Mapping[str, object]
    results: Sequence[Block]
    method: Sequence[Block]
    tables: Mapping[str, pd.DataFrame]
    findings: Sequence[Finding] = ()

    def document(self, inputs: Inputs) -> Document:
        files = [f"Read from {file.name}" for file in inputs.files]
        method = [*self.method, *([Bullets(files)] if files else []), Paragraph(_PAPER)]
        sections = [
            Section("Result", self.results),
            findings_section([*inputs.findings, *self.findings]),
            Section("Method", method),
        ]
        return Document(self.title, self.subtitle, sections, SIMULATED if inputs.simulated else "")


def grid(caption: Text, table: pd.DataFrame, headers: Mapping[str, Text], note: Text = "") -> Grid:
    """Those of the named columns that hold anything."""
    shown = table[list(headers)].dropna(axis="columns", how="all")
    rows = [
        [significant(cell, 5) if isinstance(cell, float) else str(cell) for cell in row]
        for row in shown.itertuples(index=False)
    ]
    words = int(isinstance(shown.iloc[0, 0], str))
    return Grid(caption, [headers[name] for name in shown], rows, words, note)


def described(distribution: Distribution, unit: str) -> str:
    limit = f", cut off at {distribution.upper:g}{unit}" if np.isfinite(distribution.upper) else ""
    if not isinstance(distribution, Gaussian | Gamma | LogNormal):
        return f"a table, interpolated by monotone cubics{limit}"
    kind = "Gaussian" if isinstance(distribution, Gaussian) else "log-normal"
    if isinstance(distribution, Gamma):
        kind = f"gamma, from {distribution.origin:g}{unit}"
        if not distribution.origin and not unit:
            kind = f"Schulz-Flory, k = {distribution.shape - 1:.5g}"
    deviation = f"standard deviation {distribution.standard_deviation:.5g}{unit}"
    return f"{kind}, with mean {distribution.mean:.5g}{unit} and {deviation}{limit}"
