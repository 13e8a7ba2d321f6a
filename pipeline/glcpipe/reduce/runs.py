"""Each run's conditions, in one form whichever way the user gave them."""

import numpy as np
import pandas as pd

from glcpipe.compounds import water_vapour_pressure
from glcpipe.physics.constants import ATMOSPHERE, ICE_POINT
from glcpipe.schema.table import Table

# The ways to a run's dead volume, after the injection's own dead time, in order of trust.
_DEAD_VOLUME_SOURCES = ("dead time", "gas volume", "marker", "geometry")


def run_conditions(columns: Table, markers: pd.DataFrame) -> pd.DataFrame:
    """One row per run, indexed like `columns`. `markers` are the unretained injections."""
    runs = columns.data.drop_duplicates("run")
    meter = runs["flow_meter"].mask(runs["standard_flow"].notna(), "standard")
    standard, soap = meter == "standard", meter == "soap"
    in_the_room = soap | (meter == "dry")
    flow_temperature = runs["flow_temperature"].where(in_the_room)
    film_temperature = flow_temperature.where(soap)

    marker_time = runs["run"].map(markers.groupby("run")["retention_time"].mean()).astype(float)
    given = [runs["dead_time"], runs["gas_volume"], marker_time, runs["column_volume"]]
    source = np.select([values.notna() for values in given], _DEAD_VOLUME_SOURCES, "")

    absolute, gauge = runs["inlet_pressure"].notna(), runs["inlet_gauge_pressure"].notna()
    return runs.assign(
        column_named=runs["column"] != "",
        inlet_gauge_pressure=runs["inlet_gauge_pressure"].mask(absolute),
        pressure_drop=runs["pressure_drop"].mask(absolute | gauge),
        flow_meter=meter,
        flow=runs["flow"].fillna(runs["standard_flow"]).where(meter != ""),
        stated_flow_temperature=runs["flow_temperature"],
        flow_temperature=flow_temperature,
        standard_temperature=runs["standard_temperature"].fillna(ICE_POINT).where(standard),
        standard_pressure=runs["standard_pressure"].fillna(ATMOSPHERE).where(standard),
        water_pressure=_water_pressure(film_temperature),
        water_pressure_slope=(
            _water_pressure(film_temperature + 0.05) - _water_pressure(film_temperature - 0.05)
        )
        / 0.1,
        dead_volume_source=source,
        dead_time=runs["dead_time"].mask(source == "marker", marker_time),
        gas_volume=runs["gas_volume"].where(source == "gas volume"),
        column_volume=runs["column_volume"].where(source == "geometry"),
    )


def _water_pressure(temperature: pd.Series) -> pd.Series:
    """Zero where the gas is dry, which a blank temperature stands for."""
    wet = temperature.notna()
    pressure = pd.Series(0.0, index=temperature.index)
    if wet.any():
        pressure[wet] = water_vapour_pressure(temperature[wet].to_numpy())
    return pressure
