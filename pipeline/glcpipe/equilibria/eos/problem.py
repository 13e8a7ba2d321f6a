"""What the user asked for, the mixture that follows at any temperature, and the doubts met."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from glcpipe.compounds import lookup
from glcpipe.equilibria.eos.equations import EQUATIONS
from glcpipe.equilibria.eos.errors import InvalidModel
from glcpipe.equilibria.eos.fitting import Measurements
from glcpipe.equilibria.eos.mixture import Mixture
from glcpipe.equilibria.eos.pure import Critical
from glcpipe.equilibria.eos.sources import Data, fluid
from glcpipe.equilibria.provenance import Provenance
from glcpipe.findings import DataError, Finding, Severity
from glcpipe.physics.constants import CM3, Array
from glcpipe.report import stored_manifest, stored_table
from glcpipe.schema.eos import PHASE_COMPOSITIONS

SAME_ISOTHERM = 0.5  # K
_NEAR = 5.0  # K


@dataclass(frozen=True)
class CrossVirial:
    value: float
    uncertainty: float
    temperature: float


@dataclass(kw_only=True)
class Problem(Provenance):
    """`alpha` and `kij` hold one number, or one for each pair in the order 12, 13, …, 23, …"""

    components: Sequence[str]
    equation: str = "carnahan-starling"
    alpha: Sequence[float] = (1.0,)
    kij: Sequence[float] = ()
    areas: Sequence[float] = ()
    given: Mapping[str, Sequence[Data]] = field(default_factory=dict)
    critical_only: bool = False
    cross_virial: float | None = None
    study: Path | None = None
    """An output folder whose pressure series give the cross virial coefficient."""

    def at(self, temperature: float, *, fitting: bool = False) -> Mixture:
        mixture = self._without_kij(temperature)
        if self.cross_virial is not None or self.study:
            return replace(mixture, kij=self.kij_from(self.virial_near(temperature))[0])
        if not (self.kij or fitting):
            message = (
                "No k_ij was given, so it is taken as 0. For unlike molecules that is far off."
            )
            self.doubt("kij-assumed", message, "Give --kij, --cross-virial or --from-study.")
        return replace(mixture, kij=self._pairs(self.kij or (0.0,), "--kij"))

    def virial_near(self, temperature: float) -> CrossVirial:
        if len(self.components) != 2 or (self.cross_virial is None and not self.study):
            raise InvalidModel("This needs two components, and --cross-virial or --from-study.")
        if not self.study:
            return CrossVirial(self.cross_virial or 0.0, math.nan, temperature)
        virial = self._measured_virial(self.study, temperature)
        if abs(virial.temperature - temperature) > _NEAR:
            self._one_temperature_only()
            message = (
                f"k_ij was found at {virial.temperature:.1f} K, and is used at {temperature:.1f} K."
            )
            self.doubt("kij-extrapolated", message, "Measure nearer that temperature.")
        return virial

    def kij_from(self, virial: CrossVirial) -> tuple[float, float]:
        """k_ij and its standard uncertainty, at the temperature where the coefficient holds."""
        mixture = self._without_kij(virial.temperature)
        kij = mixture.kij_for(virial.value)
        if kij >= 1:
            message = f"This cross virial coefficient needs k_ij = {kij:.2f}: no attraction at all."
            self.doubt("kij-unphysical", message, "Check its sign and its uncertainty.")
        return kij, abs(mixture.kij_for(virial.value + virial.uncertainty) - kij)

    def doubt(self, code: str, message: str, remedy: str = "") -> None:
        self.findings.append(Finding(Severity.WARNING, code, message, remedy))

    def _without_kij(self, temperature: float) -> Mixture:
        equation, fluids = EQUATIONS[self.equation], []
        for name in self.components:
            own = self.given.get(name, ())
            found, doubts = fluid(
                name, equation, temperature, *own, critical_only=self.critical_only
            )
            fluids.append(found)
            self.findings += doubts
        if len({(each.a, each.b) for each in fluids}) < len(fluids):
            raise InvalidModel("Two of the components are the same.")
        alpha = self._pairs(self.alpha, "--alpha")
        return Mixture(equation, fluids, temperature, alpha, 0.0, self.areas or 1.0)

    def _pairs(self, values: Sequence[float], option: str) -> float | Array:
        if len(values) == 1:
            return values[0]
        matrix = np.zeros((len(self.components),) * 2)
        upper = np.triu_indices_from(matrix, 1)
        if len(values) != len(upper[0]):
            raise InvalidModel(
                f"Give {option} one number, or one for each of {len(upper[0])} pairs."
            )
        matrix[upper] = values
        return matrix + matrix.T

    def _measured_virial(self, study: Path, temperature: float) -> CrossVirial:
        """The pressure series of this solute and carrier nearest the temperature. Series in
        several solvents measure one coefficient, and are averaged."""
        series = self._study_rows(study, "pressure_series", "carrier", either_way=True)
        distance = (series["temperature_K"] - temperature).abs()
        nearest = series.at[distance.idxmin(), "temperature_K"]
        series = series[(series["temperature_K"] - nearest).abs() <= SAME_ISOTHERM]
        errors = series["u_cross_virial_cm3_mol"].to_numpy() * CM3
        weights = errors**-2 if (errors > 0).all() else np.ones(len(series))
        # The series share gauges and properties, so averaging is not taken to shrink the error.
        return CrossVirial(
            float(np.average(series["cross_virial_cm3_mol"] * CM3, weights=weights)),
            float(np.average(errors, weights=weights)),
            float(series["temperature_K"].mean()),
        )

    def measured_gamma(self, study: Path) -> pd.DataFrame:
        return self._study_rows(study, "gamma", "solvent", either_way=False)

    def _study_rows(self, study: Path, name: str, partner: str, either_way: bool) -> pd.DataFrame:
        table = stored_table(study, name)
        numbers = stored_table(study, "compounds").set_index("name")["cas"].to_dict()
        first, second = map(_identity, self.components[:2])
        pairs = [
            tuple(numbers.get(each) or _identity(each) for each in row)
            for row in table[["solute", partner]].to_numpy()
        ]
        wanted = [(first, second), (second, first)][: 1 + either_way]
        rows = table.loc[[pair in wanted for pair in pairs]]
        if rows.empty:
            held = (
                "; ".join((table["solute"] + " with " + table[partner]).unique()[:8]) or "nothing"
            )
            raise InvalidModel(
                f"The {name} table in {study} has no {' with '.join(self.components)}. "
                f"It has {held}."
            )
        self.record(study / "tables" / f"{name}.csv")
        self.simulated |= bool(stored_manifest(study)["settings"].get("simulated"))
        return rows

    def isotherms(self, path: Path) -> dict[float, Measurements]:
        table = self.table(path, PHASE_COMPOSITIONS)
        data = table.data.sort_values("temperature")
        groups = (data["temperature"].diff() > SAME_ISOTHERM).cumsum()
        found = {
            float(rows["temperature"].mean().round(6)): Measurements(
                rows["pressure"].to_numpy(), rows[["x", "y"]].to_numpy()
            )
            for _, rows in data.sort_values("pressure").groupby(groups)
        }
        if len(found) > 1:
            self._one_temperature_only()
        return found

    def _one_temperature_only(self) -> None:
        own = [data for each in self.given.values() for data in each]
        if self.cross_virial is not None or not all(isinstance(data, Critical) for data in own):
            raise InvalidModel(
                "--saturated, --compressed and --cross-virial hold at one temperature, and this "
                "calculation needs several."
            )


def _identity(name: str) -> str:
    with suppress(DataError):
        return lookup(name).cas or name.casefold()
    return name.casefold()
