"""Solvents ranked for separating two solutes."""

from typing import Literal

import numpy as np
import pandas as pd

from glcpipe.compounds import Compound, MissingProperty

Criterion = Literal["selectivity", "volatility"]


def rank_solvents(
    best: pd.DataFrame, first: Compound, second: Compound, temperature: float, by: Criterion
) -> pd.DataFrame:
    """From `Prediction.best`: the solvent whose ratio lies furthest from 1 comes first.

    The two solutes' errors are taken as independent, which overstates the interval of a ratio.
    """
    kept = ["solvent", "model", "gamma_predicted", "gamma_high", "note"]
    one, other = (best.loc[best["solute"] == solute.name, kept] for solute in (first, second))
    rows = one.merge(other, on="solvent", suffixes=("_i", "_j"))
    gamma_i, gamma_j = rows["gamma_predicted_i"], rows["gamma_predicted_j"]
    selectivity = gamma_i / gamma_j
    widths = np.log(rows["gamma_high_i"] / gamma_i), np.log(rows["gamma_high_j"] / gamma_j)
    factor = np.exp(np.hypot(*widths).clip(upper=300))
    try:
        pressures = _pressure(first, temperature) / _pressure(second, temperature)
    except MissingProperty:
        if by == "volatility":
            raise
        pressures = np.nan
    table = rows[["solvent"]].assign(
        selectivity=selectivity,
        selectivity_low=selectivity / factor,
        selectivity_high=selectivity * factor,
        capacity=1 / np.minimum(gamma_i, gamma_j),
        relative_volatility=selectivity * pressures,
        gamma_i=gamma_i,
        gamma_j=gamma_j,
        model_i=rows["model_i"],
        model_j=rows["model_j"],
        note=[
            "; ".join(dict.fromkeys(part for note in notes for part in note.split("; ") if part))
            for notes in zip(rows["note_i"], rows["note_j"], strict=True)
        ],
    )
    merit = table["relative_volatility" if by == "volatility" else "selectivity"]
    order = np.argsort(-np.abs(np.log(merit.to_numpy(dtype=float))), kind="stable")
    return table.iloc[order].reset_index(drop=True)


def _pressure(solute: Compound, temperature: float) -> float:
    at = np.array([temperature])
    return float(solute.curve("vapour_pressure", at)(at)[0])
