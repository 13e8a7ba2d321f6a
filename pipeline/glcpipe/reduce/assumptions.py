"""Which inputs are uncertain, by how much, and what each error is common to."""

from dataclasses import dataclass, replace
from difflib import get_close_matches

import pandas as pd

from glcpipe.findings import Finding, Place, Severity
from glcpipe.schema.study import STUDY_TABLES
from glcpipe.schema.table import Table
from glcpipe.units import Dimension, UnitError, parse_quantity, split_quantity


@dataclass(frozen=True)
class Assumption:
    """A standard uncertainty of one input.

    An empty `statement` means that of each compound's source. `inputs` are the observations'
    columns that err together, such as the first and the final mass through their common tare.
    """

    quantity: str
    dimension: Dimension
    statement: str
    shared_by: str
    inputs: tuple[str, ...]
    stated: bool = False

    @property
    def relative(self) -> bool:
        return split_quantity(self.statement)[1] == "%"

    @property
    def size(self) -> float:
        """A fraction if relative, otherwise in SI."""
        if self.relative:
            return split_quantity(self.statement)[0] / 100
        return parse_quantity(self.statement, self.dimension, difference=True)


def _default(
    quantity: str, dimension: Dimension, statement: str, shared_by: str, *inputs: str
) -> Assumption:
    return Assumption(
        quantity, dimension, statement, shared_by, inputs or (quantity.replace(" ", "_"),)
    )


DEFAULTS = (
    _default(
        "solvent mass", Dimension.MASS, "0.5 %", "column", "solvent_mass", "final_solvent_mass"
    ),
    _default("final solvent mass", Dimension.MASS, "0.2 mg", "run"),
    _default("flow", Dimension.FLOW, "0.5 %", "run"),
    _default("flow temperature", Dimension.TEMPERATURE, "0.2 K", "run"),
    _default("temperature", Dimension.TEMPERATURE, "0.05 K", "run"),
    _default(
        "inlet pressure",
        Dimension.PRESSURE,
        "100 Pa",
        "run",
        "inlet_pressure",
        "inlet_gauge_pressure",
    ),
    _default("pressure drop", Dimension.PRESSURE, "100 Pa", "run"),
    _default("outlet pressure", Dimension.PRESSURE, "50 Pa", "run"),
    _default("ambient pressure", Dimension.PRESSURE, "50 Pa", "run"),
    _default("retention time", Dimension.TIME, "0.3 %", "injection"),
    _default("dead time", Dimension.TIME, "1 %", "run"),
    _default("gas volume", Dimension.VOLUME, "2 %", "column"),
    _default("column volume", Dimension.VOLUME, "2 %", "column"),
    _default("system volume", Dimension.VOLUME, "2 %", "study"),
    _default("support mass", Dimension.MASS, "0.5 %", "column"),
    _default("support density", Dimension.DENSITY, "2 %", "study"),
    _default("elapsed time", Dimension.TIME, "10 s", "injection"),
    _default("run time", Dimension.TIME, "10 s", "run"),
    _default("vapour pressure", Dimension.PRESSURE, "", "solute"),
    _default("vaporisation enthalpy", Dimension.MOLAR_ENERGY, "", "solute"),
    _default("solute virial", Dimension.MOLAR_VOLUME, "", "solute"),
    _default("cross virial", Dimension.MOLAR_VOLUME, "", "solute"),
    _default("molar volume", Dimension.MOLAR_VOLUME, "", "solute"),
    _default("density", Dimension.DENSITY, "", "solvent", "solvent_density"),
    _default("molar mass", Dimension.MOLAR_MASS, "0 %", "solvent", "solvent_molar_mass"),
    _default("gamma", Dimension.NUMBER, "3 %", "run"),
    _default("omega", Dimension.NUMBER, "3 %", "run"),
    _default("Vg", Dimension.SPECIFIC_VOLUME, "2 %", "run", "vg", "vg0"),
)

_LARGEST_FRACTION = 1.0


def read_assumptions(table: Table) -> tuple[list[Assumption], list[Finding]]:
    """The defaults, with the `uncertainties` table's rows in their place, and its errors."""
    known = _spellings()
    stated: dict[tuple[str, str], Assumption] = {}
    errors = []
    for row, entry in table.data.iterrows():
        if not entry["quantity"] or not entry["standard_uncertainty"]:
            continue
        default = known.get(_key(entry["quantity"]))
        if default is None:
            errors.append(_unknown_quantity(entry["quantity"], table.place(row, "quantity")))
            continue
        assumption = replace(
            default,
            statement=entry["standard_uncertainty"],
            shared_by=entry["shared_by"] or default.shared_by,
            stated=True,
        )
        key = (assumption.quantity, assumption.shared_by)
        fault = "It is listed twice." if key in stated else _fault(assumption)
        if fault:
            errors.append(
                Finding(
                    Severity.ERROR,
                    "bad-uncertainty",
                    f"The uncertainty of {assumption.quantity} cannot be used. {fault}",
                    f"Give it once, like '{default.statement or '1 %'}'.",
                    table.place(row, "standard_uncertainty"),
                )
            )
        else:
            stated[key] = assumption
    replaced = {quantity for quantity, _ in stated}
    if "vapour pressure" in replaced:
        # A stated figure is the user's whole statement about the curve, its slope included.
        replaced.add("vaporisation enthalpy")
    return [*stated.values(), *(each for each in DEFAULTS if each.quantity not in replaced)], errors


def assumptions_table(assumptions: list[Assumption]) -> pd.DataFrame:
    return pd.DataFrame(
        [
            (
                each.quantity,
                each.statement or "that of each source",
                each.shared_by,
                "stated" if each.stated else "default",
            )
            for each in assumptions
        ],
        columns=["quantity", "standard_uncertainty", "shared_by", "origin"],
    )


def _key(name: str) -> str:
    return (
        "".join(filter(str.isalnum, name.casefold()))
        .replace("vapor", "vapour")
        .replace("vapouriz", "vapouris")
    )


def _spellings() -> dict[str, Assumption]:
    """A quantity answers to every header of its fields."""
    known = {_key(default.quantity): default for default in DEFAULTS}
    for spec in STUDY_TABLES:
        for declared in spec.fields:
            for default in DEFAULTS:
                if declared.name in default.inputs:
                    for spelling in (declared.label, *declared.spellings):
                        known.setdefault(_key(spelling), default)
    return known


def _unknown_quantity(name: str, place: Place) -> Finding:
    quantities = [default.quantity for default in DEFAULTS]
    offered = get_close_matches(name.casefold(), quantities) or quantities
    message = f"'{name}' is not a quantity that takes an uncertainty."
    return Finding(
        Severity.ERROR, "bad-uncertainty", message, f"Write one of: {', '.join(offered)}.", place
    )


def _fault(assumption: Assumption) -> str:
    try:
        size = assumption.size
    except UnitError as error:
        return str(error)
    if assumption.relative and assumption.dimension is Dimension.TEMPERATURE and size:
        return "A percentage of a temperature depends on its scale."
    if not 0 <= size < (_LARGEST_FRACTION if assumption.relative else float("inf")):
        return "It must be at least zero, and below 100 %."
    return ""
