"""How far each output moves when an input errs by its standard uncertainty."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from glcpipe.physics.constants import GAS_CONSTANT, Array
from glcpipe.reduce.assumptions import Assumption
from glcpipe.reduce.equations import evaluate
from glcpipe.reduce.hierarchy import group_by
from glcpipe.settings import Correction

# The fraction of an uncertainty by which an input is changed: far above rounding, well below
# any curvature.
_STEP = 1e-4
_CHUNK = 16384  # rows; temporaries of this size stay in the processor's cache
# A property that moves with a temperature's error, through the slope beside it.
_FOLLOWERS = {"temperature": "vapour_pressure", "flow_temperature": "water_pressure"}


def evaluate_all(
    inputs: Mapping[str, Array], correction: Correction, names: tuple[str, ...] | None = None
) -> dict[str, Array]:
    """`evaluate` for any number of rows, keeping only `names` if they are given."""
    size = len(inputs["temperature"])
    outputs: dict[str, Array] = {}
    for start in range(0, max(size, 1), _CHUNK):
        part = slice(start, start + _CHUNK)
        values = evaluate({name: column[part] for name, column in inputs.items()}, correction)
        for name in names or values:
            if name not in outputs:
                outputs[name] = np.empty(size)
            outputs[name][part] = values[name]
    return outputs


def numeric_columns(rows: pd.DataFrame) -> dict[str, Array]:
    return {name: rows[name].to_numpy() for name in rows if rows[name].dtype == np.float64}


def shifts(rows: pd.DataFrame, assumption: Assumption) -> dict[str, Array]:
    """One standard uncertainty of each input that this assumption moves; none if it moves none."""
    if assumption.quantity == "vaporisation enthalpy":
        moved = {"vapour_pressure": _tilt(rows, assumption)}
    else:
        moved = dict(_own_shifts(rows, assumption))
    for name in moved.keys() & _FOLLOWERS.keys():
        # A coefficient that is given as it stands comes with its whole uncertainty.
        moved[name] = moved[name] * (rows["gamma"].isna() & rows["omega"].isna()).to_numpy()
        moved[_FOLLOWERS[name]] = moved[name] * rows[f"{_FOLLOWERS[name]}_slope"].to_numpy()
    moved = {name: np.nan_to_num(shift, copy=False) for name, shift in moved.items()}
    return {name: shift for name, shift in moved.items() if shift.any()}


def responses(
    inputs: Mapping[str, Array],
    moved: Mapping[str, Array],
    correction: Correction,
    names: tuple[str, ...],
) -> dict[str, Array]:
    """The first-order change of each named output. `inputs` holds the unchanged outputs too."""
    changed = {**inputs, **{name: inputs[name] + _STEP * shift for name, shift in moved.items()}}
    outputs = evaluate_all(changed, correction, names)
    for name, values in outputs.items():
        values -= inputs[name]
        values /= _STEP
        values[np.isnan(values)] = 0.0
    return outputs


def _own_shifts(rows: pd.DataFrame, assumption: Assumption) -> Iterator[tuple[str, Array]]:
    for name in assumption.inputs:
        values = rows[name].to_numpy()
        if np.isnan(values).all():
            continue
        if not assumption.statement:
            shift = rows[f"u_{name}"].to_numpy().copy()
        elif assumption.relative:
            shift = assumption.size * np.abs(values)
        else:
            shift = np.where(np.isnan(values), 0.0, assumption.size)
        if name in ("gamma", "omega"):
            shift = np.where(rows[f"u_{name}"].isna(), shift, rows[f"u_{name}"])
        yield name, shift


def _tilt(rows: pd.DataFrame, assumption: Assumption) -> Array:
    """An error in the slope of ln p° against 1/T, about the middle of each solute's range."""
    temperature, pressure = rows["temperature"].to_numpy(), rows["vapour_pressure"].to_numpy()
    if not assumption.statement:
        enthalpy = rows["u_vaporisation_enthalpy"].to_numpy()
    elif assumption.relative:
        slope = rows["vapour_pressure_slope"].to_numpy() / pressure
        enthalpy = assumption.size * GAS_CONSTANT * temperature**2 * slope
    else:
        enthalpy = np.full(len(rows), assumption.size)
    offset = group_by(rows["solute"]).centred(1 / temperature)
    return pressure * enthalpy / GAS_CONSTANT * np.where(np.abs(offset) < 1e-12, 0.0, offset)
