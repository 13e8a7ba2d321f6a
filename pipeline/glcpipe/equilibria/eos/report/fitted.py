"""Fitted parameters, and how they and the starting ones meet the data."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from glcpipe.equilibria.eos.fitting import BOUNDS, Fit, Measurements, calculate, deviations, fit
from glcpipe.equilibria.eos.mixture import Mixture
from glcpipe.equilibria.eos.problem import Problem
from glcpipe.equilibria.eos.report.answer import RANDOM, Answer, cells
from glcpipe.equilibria.eos.report.equilibrium import pxy_panels
from glcpipe.physics.regression import coverage_factor
from glcpipe.report.document import Block, Chart, Grid
from glcpipe.report.numbers import percent, with_uncertainty
from glcpipe.report.text import Text, rich

_ENTANGLED = 0.99
_METHOD = (
    "Each isotherm is fitted by least squares in ln(x₁/x₂) and ln(y₁/y₂) at the given pressures. "
    "Standard errors come from the scatter about the fit. A deviation is the mean absolute "
    "relative one, in the mole fraction of the phase's scarcer component."
)


def fit_answer(problem: Problem, path: Path, free: Sequence[str]) -> Answer:
    rows: list[dict[str, Any]] = []
    points, mixtures, panels = [], [], []
    for temperature, data in problem.isotherms(path).items():
        start = problem.at(temperature, fitting="kij" in free)
        found = fit(start, data, free)
        _doubts(problem, found)
        models = {"fitted": found.mixture, "as given": start, RANDOM: replace(start, alpha=0.0)}
        own = []
        for label, mixture in models.items():
            calculated = found.calculated if label == "fitted" else calculate(mixture, data)
            errors = _errors(found) if label == "fitted" else {}
            rows.append(_row(label, mixture, deviations(calculated, data), data) | errors)
            columns = {"pressure_Pa": data.pressure, "x": calculated[:, 0], "y": calculated[:, 1]}
            columns |= {"given_x": data.fractions[:, 0], "given_y": data.fractions[:, 1]}
            own.append(
                pd.DataFrame({"temperature_K": temperature, "mixing_rule": label, **columns})
            )
        panels += pxy_panels(
            pd.concat(own, ignore_index=True), problem.components[0], data, f"{temperature:g} K"
        )
        points += own
        mixtures.append(found.mixture)
    header: list[Text] = [rich("*T* / K"), "Parameters", "α", rich("*k*_{ij}")]
    header += [rich("Deviation in *x*"), rich("in *y*"), "Single phase"]
    note = "With standard errors. Points at which a model has a single phase are not in its mean."
    results: list[Block] = [
        Grid("Fitted parameters", header, list(map(_cells, rows)), 2, note),
        Chart("fit", "The given compositions, and each model's at their pressures.", panels),
    ]
    tables = {"parameters": pd.DataFrame(rows), "points": pd.concat(points, ignore_index=True)}
    summary = {
        "isotherms": [row for row in rows if row["parameters"] == "fitted"],
        "unfitted": [row for row in rows if row["parameters"] != "fitted"],
    }
    return Answer("Fit", mixtures, summary, results, tables, _METHOD, predicted=False)


def _row(label: str, mixture: Mixture, misses: Any, data: Measurements) -> dict[str, Any]:
    x, y = pd.DataFrame(np.abs(misses)).mean()
    return {
        "temperature_K": mixture.temperature,
        "parameters": label,
        "alpha": mixture.alpha,
        "kij": mixture.kij,
        "deviation_x": x,
        "deviation_y": y,
        "single_phase_points": int((np.isnan(misses) & np.isfinite(data.fractions)).any(1).sum()),
    }


def _errors(found: Fit) -> dict[str, float]:
    factor = float(coverage_factor(found.dof))
    errors = {f"u_{name}": error for name, error in found.errors.items()}
    errors |= {f"expanded_{name}": factor * error for name, error in errors.items()}
    return errors | {"correlation": found.correlation, "dof": found.dof}


def _cells(row: Mapping[str, Any]) -> list[Text]:
    return cells(
        f"{row['temperature_K']:g}",
        row["parameters"],
        *(with_uncertainty(row[name], row.get(f"u_{name}", math.nan)) for name in BOUNDS),
        *(percent(row[f"deviation_{phase}"]) for phase in "xy"),
        str(row["single_phase_points"]),
    )


def _doubts(problem: Problem, found: Fit) -> None:
    where = f"At {found.mixture.temperature:g} K"
    if abs(found.correlation) > _ENTANGLED:
        problem.doubt(
            "parameters-correlated",
            f"{where} the data hardly tell α from k_ij (correlation {found.correlation:.4f}). "
            "The pair fits, but neither value means much alone.",
            "Take k_ij from a cross virial coefficient, as the paper does, and use --fit alpha.",
        )
    for name in found.errors:
        if np.isclose(getattr(found.mixture, name), BOUNDS[name], atol=1e-4).any():
            message = f"{where} {name} ended at a limit of its range, so its error is no guide."
            problem.doubt("parameter-at-limit", message, "Hold it, and fit the other.")
