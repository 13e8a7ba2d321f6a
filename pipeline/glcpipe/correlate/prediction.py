"""γ∞ of any solute in any solvent: measured where it is, and else from the best model."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from glcpipe.compounds import Compound
from glcpipe.correlate.correlation import points_of
from glcpipe.correlate.league import league_table, prediction_tables
from glcpipe.correlate.models import MODELS, UNIFAC, estimate_all
from glcpipe.correlate.points import KEYS, Points
from glcpipe.findings import Finding, Severity
from glcpipe.physics.regression import coverage_factor, fit_line
from glcpipe.settings import Settings

MEASURED, OWN_LINE = "measured", "own-line"
_FEWEST_SYSTEMS = 3  # to put a number on a model's error
_REACH = 25.0  # K; how far beyond its own temperatures a solute's line in 1/T is followed
_UNTRIED = 1.0  # UNIFAC is preferred, even untried, to a model whose interval is wider than this
_SYSTEM = KEYS[:2]


class _Value(NamedTuple):
    model: str
    ln_gamma: float
    u_ln_gamma: float
    half_width: float
    """Of the 95 % interval of ln γ∞."""
    note: str = ""


@dataclass(frozen=True)
class Prediction:
    candidates: pd.DataFrame
    """Every value for each solvent and solute, the one to use first."""
    skipped: pd.DataFrame
    league: pd.DataFrame

    @property
    def best(self) -> pd.DataFrame:
        return self.candidates.drop_duplicates(_SYSTEM).reset_index(drop=True)


def predict(
    gamma: pd.DataFrame,
    compounds: Iterable[Compound],
    settings: Settings,
    systems: Sequence[tuple[Compound, Compound]],
    temperature: float,
) -> Prediction:
    """`gamma` and `compounds` are a study's, and `systems` are pairs of solvent and solute."""
    measured = gamma.dropna(subset="gamma_inf").astype(dict.fromkeys(_SYSTEM, "str"))
    points = points_of(measured, [*compounds, *(c for pair in systems for c in pair)], settings)
    league = league_table(prediction_tables(points, estimate_all(points))[0])
    own = {
        system: value
        for system, rows in measured.groupby(_SYSTEM, sort=False)
        for value in _from_own_results(rows, temperature, settings.set_point_width)
    }
    asked = list(dict.fromkeys((solvent.name, solute.name) for solvent, solute in systems))
    modelled, skipped = _from_models(points, own, asked, temperature)
    rows = []
    for system in asked:
        here = modelled[(modelled[_SYSTEM] == list(system)).all(axis=1)]
        known = measured[measured["solvent"] == system[0]]
        if known.empty:
            here = here[here["model"] == UNIFAC]
        caution = _caution(known, points, system[1], temperature)
        ranked = _ranked(here, league, system[0], caution)
        values = [own[system]] if system in own else ranked
        rows += [(*system, temperature, *value) for value in values]
    table = pd.DataFrame(rows, columns=[*KEYS, *_Value._fields])
    ln_gamma, half_width = (table.pop(name).astype(float) for name in ("ln_gamma", "half_width"))
    bounds = {"predicted": 0.0, "low": -half_width, "high": half_width}
    gammas = {f"gamma_{name}": np.exp((ln_gamma + x).clip(upper=700)) for name, x in bounds.items()}
    return Prediction(table.assign(**gammas, note=table.pop("note")), skipped, league)


def _from_own_results(rows: pd.DataFrame, temperature: float, width: float) -> list[_Value]:
    """The result at that set point, or the system's line in 1/T if it comes near enough."""
    kelvins, gammas = rows["temperature_K"].to_numpy(), rows["gamma_inf"].to_numpy()
    nearest = int(np.argmin(np.abs(kelvins - temperature)))
    u, half_width = (
        rows[f"{prefix}gamma_inf"].iloc[nearest] / gammas[nearest]
        for prefix in ("u_", "expanded_u_")
    )
    if abs(kelvins[nearest] - temperature) <= width:
        return [_Value(MEASURED, np.log(gammas[nearest]), u, half_width)]
    beyond = max(kelvins.min() - temperature, temperature - kelvins.max())
    if len(rows) < 2 or beyond > min(_REACH, 2 * np.ptp(kelvins)):
        return []
    x = 1 / kelvins - 1 / temperature
    line = fit_line(x, np.log(gammas))
    # With two results there is no scatter to go by, so each is taken to err on its own.
    error = line.intercept_error if line.dof else u * np.hypot(*x) / np.ptp(x)
    spread = error * float(coverage_factor(line.dof)) if line.dof else error * half_width / u
    note = f"extrapolated by {beyond:.0f} K" if beyond > 0 else ""
    return [
        _Value(OWN_LINE, line.intercept, np.hypot(u, error), np.hypot(half_width, spread), note)
    ]


def _from_models(
    points: Points,
    own: dict[tuple[str, str], _Value],
    asked: list[tuple[str, str]],
    temperature: float,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each system's own line gives it a result at this temperature, for the series to be fitted."""
    wanted = [system for system in asked if system not in own]
    added = [(*system, temperature, value.ln_gamma) for system, value in own.items()]
    added += [(*system, temperature, np.nan) for system in wanted]
    apart = np.abs(points.temperature - temperature) > points.settings.set_point_width
    new = pd.DataFrame(added, columns=[*KEYS, "ln_gamma"]).assign(set_point_K=temperature)
    rows = pd.concat([points.rows.loc[apart, new.columns], new], ignore_index=True)
    extended = Points(rows, points.compounds, points.settings)
    values, skipped = prediction_tables(extended, estimate_all(extended))
    values = values[values["gamma_inf"].isna()]
    skipped = skipped[pd.MultiIndex.from_frame(skipped[_SYSTEM]).isin(wanted)]
    answered = pd.MultiIndex.from_frame(values[[*_SYSTEM, "model"]])
    unanswered = ~pd.MultiIndex.from_frame(skipped[[*_SYSTEM, "model"]]).isin(answered)
    return values, skipped[unanswered].reset_index(drop=True)


def _ranked(values: pd.DataFrame, league: pd.DataFrame, solvent: str, caution: str) -> list[_Value]:
    """By the width of their intervals. Where no model has one, UNIFAC comes first."""
    scores = league[(league["solvent"] == solvent) & (league["systems"] >= _FEWEST_SYSTEMS)]
    ranked = []
    for row in values.merge(scores[["model", "systems", "rms_ln_error"]], how="left").itertuples():
        notes = (
            "beyond the model's reach: hydrogen bonds" * row.beyond_reach,
            caution,
            "too few results to judge its error" * bool(np.isnan(row.systems)),
        )
        half_width = row.rms_ln_error * float(coverage_factor(row.systems))
        value = row.model, np.log(row.gamma_predicted), row.rms_ln_error, half_width
        ranked.append(_Value(*value, "; ".join(filter(None, notes))))
    return sorted(ranked, key=_preference)


def _preference(value: _Value) -> tuple[float, bool, bool]:
    untried = _UNTRIED if value.model == UNIFAC else np.inf
    width = value.half_width if np.isfinite(value.half_width) else untried
    return width, MODELS[value.model].physical, MODELS[value.model].fitted


def _caution(known: pd.DataFrame, points: Points, solute: str, temperature: float) -> str:
    """How this prediction is harder than those that gave the league's errors."""
    if known.empty:
        return "nothing was measured in this solvent"
    cautions = []
    beyond = max(
        known["temperature_K"].min() - temperature, temperature - known["temperature_K"].max()
    )
    if beyond > points.settings.set_point_width:
        cautions.append(f"extrapolated by {beyond:.0f} K")
    wanted = points.compounds[solute]
    relatives = [
        other.carbon_number
        for other in map(points.compounds.__getitem__, known["solute"].unique())
        if other.series and other.series == wanted.series
    ]
    if not relatives:
        cautions.append("no solute of its family was measured, so the error may be larger")
    elif (
        gap := max(min(relatives) - wanted.carbon_number, wanted.carbon_number - max(relatives))
    ) > 1:
        cautions.append(f"extrapolated by {gap:g} carbon atoms")
    return "; ".join(cautions)


def remarks(prediction: Prediction, systems: Sequence[tuple[Compound, Compound]]) -> list[Finding]:
    """How names were taken, which systems have no value, and which values need care."""
    findings = [
        Finding(
            Severity.WARNING, "assumed-name", f"'{each.name}' is taken as {each.resolved_name}."
        )
        for each in dict.fromkeys(compound for system in systems for compound in system)
        if each.assumed and not each.place.file
    ]
    notes = prediction.best.set_index(_SYSTEM)["note"].to_dict()
    skipped = prediction.skipped[prediction.skipped["model"].isin((UNIFAC, "similar-solutes"))]
    for system in dict.fromkeys((solvent.name, solute.name) for solvent, solute in systems):
        subject = f"{system[1]} in {system[0]}"
        if system not in notes:
            reasons = skipped.loc[(skipped[_SYSTEM] == list(system)).all(axis=1), "reason"]
            message = f"No model can predict {subject}: {'; '.join(reasons.unique())}."
            findings.append(Finding(Severity.WARNING, "no-prediction", message))
        elif notes[system]:
            message = f"{subject}: {notes[system]}."
            findings.append(Finding(Severity.WARNING, "uncertain-prediction", message))
    return findings
