"""The parts that every answer has."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from glcpipe.equilibria.eos.mixture import Mixture
from glcpipe.equilibria.eos.problem import Problem
from glcpipe.findings import Finding, NoSolution, Severity
from glcpipe.physics.constants import BAR, CM3
from glcpipe.report import findings_section
from glcpipe.report.document import Block, Document, Equation, Grid, Paragraph, Section
from glcpipe.report.numbers import significant
from glcpipe.report.text import Text, listed, rich
from glcpipe.schema.thermoml import SIMULATED

LOCAL, RANDOM = "local composition", "random mixing"
_Result = TypeVar("_Result")
_PAPER = "Equation numbers are those of Whiting and Prausnitz's paper on local compositions."


@dataclass(frozen=True)
class Answer:
    """The tables among `results` are what the terminal shows."""

    title: str
    mixtures: Sequence[Mixture]
    summary: Mapping[str, object]
    results: Sequence[Block]
    tables: Mapping[str, pd.DataFrame]
    method: Text
    predicted: bool = True

    def document(self, problem: Problem) -> Document:
        pure = [
            (
                f"{fluid.name}, {mixture.temperature:g} K",
                fluid.source,
                significant(fluid.a / BAR / CM3**2),
                significant(fluid.b / CM3),
            )
            for mixture in self.mixtures
            for fluid in mixture.fluids
        ]
        header: list[Text] = [
            "Component",
            "From",
            rich("*a* / bar cm^{6} mol^{−2}"),
            rich("*b* / cm^{3} mol^{−1}"),
        ]
        method: list[Block] = [
            Paragraph(self.method),
            Paragraph(
                "Each molecule's neighbours are weighted by Boltzmann factors of the attractive "
                "internal energy. Random mixing is α = 0, with the same other parameters."
            ),
            Equation(
                rich("*x*_{ji}/*x*_{ii} = (*x*_{j}/*x*_{i}) exp[−α (*u*_{ji} − *u*_{ii})/*RT*]"),
                "14",
            ),
            Grid("Pure components", header, pure, 2),
            Paragraph(_PAPER),
        ]
        sections = [
            Section("Result", self.results),
            findings_section(list(dict.fromkeys(problem.findings))),
            Section("Method", method),
        ]
        kind = "A prediction by" if self.predicted else "Calculated with"
        return Document(
            f"{self.title}: {listed(problem.components)}",
            f"{kind} the equation of {self.mixtures[0].equation.title}",
            sections,
            SIMULATED if problem.simulated else "",
        )


def under_each_rule(
    problem: Problem, mixture: Mixture, calculate: Callable[[Mixture], _Result]
) -> dict[str, _Result]:
    """The answer that was asked for, then random mixing's if it has one."""
    if not np.any(mixture.alpha):
        return {RANDOM: calculate(mixture)}
    results = {LOCAL: calculate(mixture)}
    try:
        results[RANDOM] = calculate(replace(mixture, alpha=0.0))
    except NoSolution as error:
        message = f"Random mixing has no answer to set beside this one. {error}"
        problem.findings.append(Finding(Severity.WARNING, "no-random-answer", message))
    return results


def summarised(mixture: Mixture, by_rule: Mapping[str, Mapping[str, Any]]) -> dict[str, object]:
    """The first rule's keys at the top, and random mixing's under their own."""
    return {
        **next(iter(by_rule.values())),
        "components": [fluid.name for fluid in mixture.fluids],
        "temperature_K": mixture.temperature,
        "alpha": np.asarray(mixture.alpha).tolist(),
        "kij": np.asarray(mixture.kij).tolist(),
        "a": [fluid.a for fluid in mixture.fluids],
        "b": [fluid.b for fluid in mixture.fluids],
        "random_mixing": by_rule.get(RANDOM),
    }


def conditions(mixture: Mixture) -> Text:
    def shown(values: Any) -> str:
        pairs = np.asarray(values)
        numbers = pairs[np.triu_indices_from(pairs, 1)] if pairs.ndim == 2 else pairs.ravel()
        return ", ".join(f"{number:.4g}" for number in numbers)

    areas = shown(mixture.areas) if np.ndim(mixture.areas) else "equal"
    return rich(
        "Calculated, not measured: {} K, α = {}, *k*_{ij} = {}, surface areas {}.",
        f"{mixture.temperature:g}",
        shown(mixture.alpha),
        shown(mixture.kij),
        areas,
    )


def cells(*values: Text | float) -> list[Text]:
    return [value if isinstance(value, str | tuple) else significant(value) for value in values]


def mole_fractions(values: Iterable[float]) -> list[str]:
    """Near 1, enough decimals to show what is missing."""
    return [
        f"{x:.{min(9, 3 - int(np.log10(1 - x)))}f}" if 0.9 < x < 1 else significant(x)
        for x in values
    ]
