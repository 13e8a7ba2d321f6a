"""Gives each observation its compounds' properties, looked up once per compound and temperature."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from glcpipe import compounds
from glcpipe.compounds import Compound, Curve, MissingProperty
from glcpipe.findings import Finding, Severity, errors_in
from glcpipe.physics.constants import Array
from glcpipe.reduce.observations import CARRIER_NAMES, Observations, with_columns
from glcpipe.settings import Settings

# column of the observations: (input field, SI unit, whether a curve's uncertainty is relative)
_CURVES = {
    "vapour_pressure": ("vapour pressure", "Pa", True),
    "molar_volume": ("molar volume", "m3/mol", True),
    "solvent_density": ("density", "kg/m3", True),
    "solute_virial": ("solute virial", "m3/mol", False),
    "cross_virial": ("cross virial", "m3/mol", False),
    "carrier_virial": ("carrier virial", "m3/mol", False),
}
_COLUMNS = (
    *_CURVES,
    *(f"u_{name}" for name in _CURVES),
    "vapour_pressure_slope",
    "u_vaporisation_enthalpy",
    "solute_molar_mass",
    "solvent_molar_mass",
    "endless",
)
_PROPERTY_TABLE = (
    "compound",
    "temperature_K",
    "property",
    "value",
    "unit",
    "source",
    "u_value",
    "carrier",
    "valid_from_K",
    "valid_to_K",
)
_STEP = 0.05  # K, for the slope of the vapour pressure


@dataclass(frozen=True)
class Supplied:
    """`lacking` pairs each error with the observations that it leaves without a result."""

    observations: Observations
    table: pd.DataFrame
    findings: list[Finding]
    lacking: list[tuple[Finding, np.ndarray]]
    supercritical: np.ndarray
    """Which observations have no γ∞, though nothing is wrong with their cells."""


def supply_properties(observations: Observations, settings: Settings) -> Supplied:
    rows = observations.rows
    known = (rows["solvent"] >= 0) & (rows["solute"] >= 0) & rows["temperature"].notna()
    supplier = _Supplier(observations, settings)
    for role, supply in (("solvent", supplier.solvent), ("solute", supplier.solute)):
        for number, at in rows[role].where(known, -1).to_frame().groupby(role).indices.items():
            if number >= 0:
                supply(observations.compounds[number], at)
    listed = pd.concat(supplier.listed, ignore_index=True) if supplier.listed else pd.DataFrame()
    filled = {name: pd.Series(values, copy=False) for name, values in supplier.columns.items()}
    return Supplied(
        replace(observations, rows=with_columns(rows.assign(**filled), _COLUMNS)),
        listed.reindex(columns=list(_PROPERTY_TABLE))
        .dropna(subset="value")
        .drop_duplicates(ignore_index=True),
        list(dict.fromkeys(supplier.findings)),
        supplier.lacking,
        supplier.supercritical,
    )


class _Supplier:
    """Fills the property columns. A property is demanded only where γ∞ itself depends on it."""

    def __init__(self, observations: Observations, settings: Settings) -> None:
        rows = observations.rows
        self.settings = settings
        self.compounds = observations.compounds
        self.solvent_number = rows["solvent"].to_numpy()
        self.supercritical = np.zeros(len(rows), dtype=bool)
        self.temperature = rows["temperature"].to_numpy()
        self.carrier = rows["carrier"].to_numpy()
        self.from_volume = (rows["gamma"].isna() & rows["omega"].isna()).to_numpy()
        self.under_pressure = (rows["flow"].notna() | rows["mean_pressure"].notna()).to_numpy()
        self.by_geometry = rows["column_volume"].notna().to_numpy()
        self.in_endless_solvent = np.zeros(len(rows), dtype=bool)
        self.columns: dict[str, Array] = {}
        self.listed: list[pd.DataFrame] = []
        self.findings: list[Finding] = []
        self.lacking: list[tuple[Finding, np.ndarray]] = []

    def solvent(self, solvent: Compound, at: np.ndarray) -> None:
        needs_mass = self.from_volume[at] & (not solvent.polymer)
        if not self._molar_mass("solvent_molar_mass", solvent, at, needs_mass) and solvent.polymer:
            self.in_endless_solvent[at] = True
            self._fill("endless", at, 1.0)
        density = partial(solvent.curve, "density")
        self._curve("solvent_density", solvent.name, density, at, self.by_geometry[at])

    def solute(self, solute: Compound, at: np.ndarray) -> None:
        method, equation, name = self.settings.virial, self.settings.correction, solute.name
        needed = self.from_volume[at]
        self._molar_mass("solute_molar_mass", solute, at, needed & self.in_endless_solvent[at])
        self._curve("vapour_pressure", name, partial(solute.curve, "vapour_pressure"), at, needed)
        volume = partial(solute.curve, "molar_volume")
        self._curve("molar_volume", name, volume, at, needed & (equation != "44"))
        virial = partial(compounds.solute_virial, solute, method=method)
        self._curve("solute_virial", name, virial, at, needed)
        if equation not in ("64", "66"):
            return
        for number, carrier in enumerate(CARRIER_NAMES):
            here = at[(self.carrier[at] == number) & self.under_pressure[at]]
            if len(here):
                cross = partial(compounds.cross_virial, solute, carrier, method=method)
                self._curve("cross_virial", name, cross, here, self.from_volume[here], carrier)
            if len(here) and equation == "66":
                own = partial(compounds.carrier_virial, carrier, method=method)
                self._curve("carrier_virial", carrier, own, here, self.from_volume[here])

    def _molar_mass(
        self, column: str, compound: Compound, at: np.ndarray, needed: np.ndarray
    ) -> bool:
        try:
            constant = compound.constant("molar_mass")
        except MissingProperty as missing:
            self._lack(missing.findings[0], at[needed])
            return False
        self._fill(column, at, constant.value)
        entry = {"property": "molar mass", "value": constant.value, "unit": "kg/mol"}
        self.listed.append(
            pd.DataFrame(
                [{"compound": compound.name, **entry, "source": constant.source, "carrier": ""}]
            )
        )
        return True

    def _curve(
        self,
        column: str,
        name: str,
        look_up: Callable[[Array], Curve],
        at: np.ndarray,
        needed: np.ndarray,
        carrier: str = "",
    ) -> None:
        position, temperatures = pd.factorize(self.temperature[at], sort=True)
        try:
            # Rows that need the property choose its source, not those that only derive from it.
            curve = look_up(
                np.unique(temperatures[position[needed]]) if needed.any() else temperatures
            )
        except MissingProperty as missing:
            self._lack(missing.findings[0], at[needed])
            return
        values = curve(temperatures)
        for error in errors_in(curve.findings):
            self._lack(error, at[needed & np.isnan(values[position])])
        self.findings += [
            finding if needed.any() else replace(finding, severity=Severity.INFO)
            for finding in curve.findings
            if finding.severity is not Severity.ERROR
        ]
        label, unit, relative = _CURVES[column]
        uncertainty = curve.uncertainty * (values if relative else np.ones_like(values))
        self._fill(column, at, values[position])
        self._fill(f"u_{column}", at, uncertainty[position])
        if column == "vapour_pressure":
            slope = (curve(temperatures + _STEP) - curve(temperatures - _STEP)) / (2 * _STEP)
            self._fill("vapour_pressure_slope", at, slope[position])
            self._fill("u_vaporisation_enthalpy", at, curve.slope_uncertainty)
        entries = (name, temperatures, label, values, unit, curve.source, uncertainty, carrier)
        self.listed.append(
            pd.DataFrame(dict(zip(_PROPERTY_TABLE, (*entries, *curve.valid), strict=True)))
        )

    def _fill(self, column: str, at: np.ndarray, values: Array | float) -> None:
        if column not in self.columns:
            self.columns[column] = np.full(len(self.temperature), np.nan)
        self.columns[column][at] = values

    def _lack(self, error: Finding, at: np.ndarray) -> None:
        at = at[~self.supercritical[at]]
        if error.code == "above-critical":
            self.supercritical[at] = True
            self.findings += [
                replace(error, severity=Severity.WARNING, solvent=self.compounds[solvent].name)
                for solvent in np.unique(self.solvent_number[at])
            ]
        elif len(at):
            self.lacking.append((error, at))
