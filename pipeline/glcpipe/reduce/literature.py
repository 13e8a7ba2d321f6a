"""Compares results with the `literature` table."""

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from glcpipe.findings import Finding, Severity
from glcpipe.physics.constants import ICE_POINT
from glcpipe.reduce.assumptions import Assumption
from glcpipe.reduce.checks.evidence import Outcome, percent, worst
from glcpipe.reduce.fits import ratio
from glcpipe.reduce.observations import Observations
from glcpipe.reduce.pooling import COEFFICIENT, Pool
from glcpipe.reduce.sensitivity import shifts
from glcpipe.schema.table import Table

_LARGEST_SCORE = 2
_PUBLISHED_VALUES = ("gamma", "omega", "Vg")


def compare_with_literature(
    pool: Pool,
    published: Observations,
    literature: Table,
    assumptions: list[Assumption],
    width: float,
) -> Outcome:
    """At a set point within `width`, or between two set points by interpolation in 1/T."""
    rows = published.rows.reset_index(drop=True)
    table = pd.DataFrame(
        {
            "solvent": published.names(rows["solvent"]),
            "solute": published.names(rows["solute"]),
            "temperature_K": rows["temperature"],
            "source": literature.data["source"].loc[rows["row"]].to_numpy(),
        }
    )
    weights, basis = _matching(pool, table, width)
    ours = np.where(basis == "", np.nan, weights @ pool.values[COEFFICIENT])
    our_error = pool.errors[COEFFICIENT].mapped(weights).standard()
    theirs, their_error = rows[COEFFICIENT].to_numpy(), _relative_uncertainty(rows, assumptions)
    score = ratio(ours - theirs, np.hypot(our_error, their_error))
    table = table.assign(
        basis=basis,
        published=np.exp(theirs),
        u_published=np.exp(theirs) * their_error,
        measured=np.exp(ours),
        u_measured=np.exp(ours) * our_error,
        deviation=np.expm1(ours - theirs),
        score=score,
    )
    system = table.groupby(["solvent", "solute"]).ngroup().to_numpy()
    findings = []
    for at in worst(np.abs(score), np.abs(score) > _LARGEST_SCORE, system):
        row = table.iloc[at]
        message = (
            f"{row['solute']} in {row['solvent']}: {row['measured']:.4g} at "
            f"{row['temperature_K'] - ICE_POINT:.1f} °C differs from the literature's "
            f"{row['published']:.4g} ({row['source']}) by {percent(ours[at] - theirs[at])}, "
            f"which is {abs(score[at]):.1f} combined standard uncertainties."
        )
        remedy = "Compare the vapour pressures, corrections and uncertainties that each used."
        place = literature.place(rows.at[at, "row"], "solute")
        findings.append(
            Finding(
                Severity.WARNING,
                "literature-mismatch",
                message,
                remedy,
                place,
                row["solvent"],
                row["solute"],
            )
        )
    unmatched = np.flatnonzero(np.isnan(ours))
    if len(unmatched):
        message = (
            f"{len(unmatched)} of {len(rows)} literature values were not compared: their system "
            "was not measured at or around their temperature."
        )
        place = literature.place(rows.at[unmatched[0], "row"], "solute")
        findings.append(Finding(Severity.INFO, "literature-unmatched", message, place=place))
    return Outcome(findings, {"literature": table})


def _matching(pool: Pool, wanted: pd.DataFrame, width: float) -> tuple[csr_array, np.ndarray]:
    """The weights of our results that give our value at each wanted temperature."""
    systems = pool.keys.groupby(["solvent", "solute"]).indices if len(wanted) else {}
    temperatures = pool.keys["temperature_K"].to_numpy()
    basis = np.full(len(wanted), "", dtype=object)
    entries: list[tuple[float, int, int]] = []
    for row, (solvent, solute, temperature, _) in enumerate(wanted.itertuples(index=False)):
        results = systems.get((solvent, solute), np.empty(0, dtype=int))
        own = temperatures[results]
        above = int(np.searchsorted(own, temperature))
        if len(own) and np.abs(own - temperature).min() <= width:
            basis[row] = "set point"
            entries.append((1.0, row, results[np.abs(own - temperature).argmin()]))
        elif 0 < above < len(own):
            basis[row] = "interpolated"
            share = (1 / temperature - 1 / own[above - 1]) / (1 / own[above] - 1 / own[above - 1])
            entries += [(1 - share, row, results[above - 1]), (share, row, results[above])]
    weights, at, of = np.array(entries).reshape(-1, 3).T
    return csr_array(
        (weights, (at.astype(int), of.astype(int))), shape=(len(wanted), len(temperatures))
    ), basis


def _relative_uncertainty(rows: pd.DataFrame, assumptions: list[Assumption]) -> np.ndarray:
    variance = np.zeros(len(rows))
    for assumption in assumptions:
        if assumption.quantity in _PUBLISHED_VALUES:
            for name, shift in shifts(rows, assumption).items():
                variance += np.nan_to_num(shift / rows[name].to_numpy()) ** 2
    return np.sqrt(variance)
