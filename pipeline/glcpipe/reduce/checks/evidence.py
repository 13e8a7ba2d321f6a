"""What every check is given, and how it words a finding."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from glcpipe.findings import Finding, Place, Severity
from glcpipe.physics.constants import ICE_POINT, Array
from glcpipe.reduce.fits import Groups
from glcpipe.reduce.pooling import COEFFICIENT, Pool
from glcpipe.schema.table import Table


@dataclass(frozen=True)
class Outcome:
    findings: list[Finding]
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)


@dataclass(frozen=True)
class Evidence:
    """An observation is named by its position in `pool.rows`."""

    pool: Pool
    tables: Mapping[str, Table]

    @property
    def coefficient(self) -> Array:
        return self.pool.rows[COEFFICIENT].to_numpy()

    @property
    def injected(self) -> np.ndarray:
        return (self.pool.rows["table"] == "retention").to_numpy()

    def name(self, observation: int, role: str) -> str:
        return self.pool.observations.compounds[self.pool.rows[role].iat[observation]].name

    def run_label(self, observation: int) -> str:
        return self.pool.observations.runs.at[self.pool.rows["run"].iat[observation], "run"]

    def celsius(self, observation: int) -> str:
        return f"{self.pool.rows['temperature'].iat[observation] - ICE_POINT:.1f} °C"

    def place(self, observation: int, name: str) -> Place:
        """The cell of a field, in the observation's own row or else in its run's."""
        rows = self.pool.rows
        table = self.tables[rows["table"].iat[observation]]
        if name in table.data:
            return table.place(rows["row"].iat[observation], name)
        if table.spec.name == "retention":
            return self.tables["columns"].place(rows["run"].iat[observation], name)
        return table.place(rows["row"].iat[observation], "solute")

    def system_warning(
        self, code: str, observation: int, name: str, message: str, remedy: str
    ) -> Finding:
        """A warning about the system of one observation, placed at its field `name`."""
        solvent, solute = self.name(observation, "solvent"), self.name(observation, "solute")
        text = f"{solute} in {solvent}: {message}"
        return Finding(
            Severity.WARNING, code, text, remedy, self.place(observation, name), solvent, solute
        )

    def run_warning(
        self, code: str, observation: int, name: str, message: str, remedy: str
    ) -> Finding:
        """A warning about the run of one injection, and so about its solvent's systems."""
        solvent = self.name(observation, "solvent")
        place = self.tables["columns"].place(self.pool.rows["run"].iat[observation], name)
        text = f"Run {self.run_label(observation)} ({solvent}): {message}"
        return Finding(Severity.WARNING, code, text, remedy, place, solvent)


def worst(score: Array, flagged: np.ndarray, group_of: np.ndarray) -> list[int]:
    """The position of the highest flagged score in each group that has one."""
    positions = np.flatnonzero(flagged)
    ranked = positions[np.argsort(-score[positions], kind="stable")]
    return ranked[np.unique(group_of[ranked], return_index=True)[1]].tolist()


def percent(logarithm: float) -> str:
    """A difference of logarithms, as the larger value's excess over the smaller."""
    return f"{100 * np.expm1(abs(logarithm)):.1f} %"


def distinct_levels(groups: Groups, values: Array, step: float) -> np.ndarray:
    """How many values of each group differ from the next lower one by more than `step`."""
    order = np.lexsort((values, groups.of))
    new = np.diff(values[order], prepend=np.nan) > step
    new &= np.diff(groups.of[order], prepend=-1) == 0
    return np.bincount(groups.of[order], new, len(groups.sizes)).astype(int) + 1
