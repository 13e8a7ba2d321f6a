"""Tie lines, flashes, saturation points and diagrams."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from glcpipe.equilibria.eos.binary import isotherm, tie_lines
from glcpipe.equilibria.eos.fitting import Measurements
from glcpipe.equilibria.eos.mixture import Mixture
from glcpipe.equilibria.eos.phases import Phase, is_liquid
from glcpipe.equilibria.eos.problem import Problem
from glcpipe.equilibria.eos.report.answer import (
    Answer,
    cells,
    conditions,
    mole_fractions,
    summarised,
    under_each_rule,
)
from glcpipe.equilibria.eos.saturation import bubble_point, dew_point
from glcpipe.equilibria.eos.splitting import flash
from glcpipe.physics.constants import BAR, CM3
from glcpipe.report.document import Block, Chart, Grid, Panel, Trace
from glcpipe.report.text import Text, rich

_STABLE = "Fugacities are equal in the phases, and Michelsen's test finds no more stable one."
_PRESSURE = rich("*p* / bar")


def vle_answer(problem: Problem, mixture: Mixture, pressure: float) -> Answer:
    found = under_each_rule(problem, mixture, lambda each: tie_lines(each, pressure))
    if len(next(iter(found.values()))) > 1:
        message = "More than one pair of phases coexists here, each for its own range of feeds."
        problem.doubt("several-tie-lines", message, "x and y are those of the first pair.")
    summaries = {
        rule: {**_pair(*lines[0]), "other_tie_lines": [_pair(*line) for line in lines[1:]]}
        for rule, lines in found.items()
    }
    phases = {rule: [each for line in lines for each in line] for rule, lines in found.items()}
    return _phases_answer("Coexisting phases", problem, mixture, phases, summaries)


def flash_answer(
    problem: Problem, mixture: Mixture, pressure: float, feed: Sequence[float]
) -> Answer:
    found = under_each_rule(problem, mixture, lambda each: flash(each, pressure, feed))
    summaries = {
        rule: {"phases": 2, "vapour_fraction": split.amounts[1], **_pair(*split.phases)}
        if len(split.phases) == 2
        else {"phases": 1, "vapour_fraction": None, "x": None, "y": None, "pressure_Pa": pressure}
        for rule, split in found.items()
    }
    phases = {rule: split.phases for rule, split in found.items()}
    shares = [amount for split in found.values() for amount in split.amounts]
    return _phases_answer("Flash", problem, mixture, phases, summaries, shares)


def saturation_answer(
    problem: Problem, mixture: Mixture, fractions: Sequence[float], *, boiling: bool
) -> Answer:
    solve, title = (bubble_point, "Bubble point") if boiling else (dew_point, "Dew point")
    found = under_each_rule(problem, mixture, lambda each: solve(each, fractions))
    summaries = {rule: _pair(*line) for rule, line in found.items()}
    return _phases_answer(title, problem, mixture, found, summaries)


def _pair(liquid: Phase, vapour: Phase) -> dict[str, object]:
    return {"x": liquid.x.tolist(), "y": vapour.x.tolist(), "pressure_Pa": liquid.pressure}


def _kinds(mixture: Mixture, phases: Sequence[Phase]) -> list[str]:
    if len(phases) == 1:
        return ["single phase"]
    lighter = ["second liquid" if is_liquid(mixture, each) else "vapour" for each in phases[1::2]]
    return [kind for other in lighter for kind in ("liquid", other)]


def _phases_answer(
    title: str,
    problem: Problem,
    mixture: Mixture,
    by_rule: Mapping[str, Sequence[Phase]],
    summaries: Mapping[str, Mapping[str, object]],
    shares: Sequence[float] = (),
) -> Answer:
    listed = [
        (rule, kind, each)
        for rule, phases in by_rule.items()
        for kind, each in zip(_kinds(mixture, phases), phases, strict=True)
    ]
    if listed[1:] and listed[1][1] == "second liquid":
        message = "Both phases are liquids: y and the vapour fraction are those of the lighter."
        problem.doubt("two-liquids", message)
    amounts = shares or [np.nan] * len(listed)
    table = pd.DataFrame(
        {
            "mixing_rule": rule,
            "phase": kind,
            "share": share,
            "pressure_Pa": each.pressure,
            "molar_volume_cm3_mol": 1 / each.density / CM3,
            "component": name,
            "mole_fraction": each.x[at],
            "ln_fugacity_coefficient": each.ln_phi[at],
        }
        for (rule, kind, each), share in zip(listed, amounts, strict=True)
        for at, name in enumerate(problem.components)
    )
    header: list[Text] = ["Mixing rule", "Phase", *["Share"] * bool(shares), _PRESSURE]
    rows = [
        cells(rule, kind, *[share] * bool(shares), each.pressure / BAR, *mole_fractions(each.x))
        for (rule, kind, each), share in zip(listed, amounts, strict=True)
    ]
    grid = Grid(
        f"{title}: mole fractions", [*header, *problem.components], rows, 2, conditions(mixture)
    )
    bars = [Trace(f"{kind}, {rule}", problem.components, each.x) for rule, kind, each in listed]
    panel = Panel("", "Mole fraction", bars, log_y=all(each.x.min() > 0 for *_, each in listed))
    results: list[Block] = [grid, Chart("phases", "Each phase's composition.", [panel])]
    return Answer(
        title, [mixture], summarised(mixture, summaries), results, {"phases": table}, _STABLE
    )


def diagram_answer(problem: Problem, mixture: Mixture, highest: float, points: int) -> Answer:
    found = under_each_rule(problem, mixture, lambda each: isotherm(each, highest, points))
    for rule, (_, missing) in found.items():
        if missing:
            problem.doubt(
                "diagram-gaps",
                f"With {rule}, {missing} of the {points} points have no liquid and vapour.",
                "There the mixture is past its critical point, or forms two liquids.",
            )
    table = pd.DataFrame(
        [
            (rule, liquid.pressure, liquid.x[0], vapour.x[0])
            for rule, (lines, _) in found.items()
            for liquid, vapour in lines
        ],
        columns=["mixing_rule", "pressure_Pa", "x", "y"],
    )
    summaries = {
        rule: rows.drop(columns="mixing_rule").to_dict("list")
        for rule, rows in table.groupby("mixing_rule", sort=False)
    }
    rows = [cells(rule, p / BAR, *mole_fractions([x, y])) for rule, p, x, y in table.to_numpy()]
    caption = f"Mole fractions of {problem.components[0]}"
    header: list[Text] = ["Mixing rule", _PRESSURE, "Liquid", "Vapour"]
    results: list[Block] = [
        Chart("pxy", conditions(mixture), pxy_panels(table, problem.components[0])),
        Grid(caption, header, rows, note=conditions(mixture)),
    ]
    summary = summarised(mixture, summaries)
    return Answer("P-x-y diagram", [mixture], summary, results, {"pxy": table}, _STABLE)


def pxy_panels(
    table: pd.DataFrame, name: str, measured: Measurements | None = None, title: str = ""
) -> list[Panel]:
    """The whole diagram, and the liquid on a logarithmic scale, where a dissolved gas shows."""
    whole, dilute = [], []
    for rule, rows in table.groupby("mixing_rule", sort=False):
        pressure, inside = rows["pressure_Pa"] / BAR, rows["x"] > 0
        whole += [
            Trace(rule, rows["x"], pressure, "line"),
            Trace(rule, rows["y"], pressure, "dashed"),
        ]
        dilute.append(Trace(rule, rows["x"][inside], pressure[inside], "line"))
    if measured:
        dilute.append(Trace("given", measured.fractions[:, 0], measured.pressure / BAR))
        whole += [Trace("given", each, measured.pressure / BAR) for each in measured.fractions.T]
    return [
        Panel(rich("*x* (solid) and *y* (dashed) of {}", name), _PRESSURE, whole, title),
        Panel(rich("*x* of {}", name), _PRESSURE, dilute, title, log_x=True),
    ]
