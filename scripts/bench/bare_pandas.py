"""The baseline: read a large study, apply Eq. 64, write the required columns of injections.csv.

It checks nothing and looks nothing up: one set of round numbers stands for every solute.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

R = 8.314462618
MOLAR_MASS, MOLAR_VOLUME, SOLUTE_VIRIAL, CROSS_VIRIAL = 0.3, 1.3e-4, -1.5e-3, 5e-5


def main() -> None:
    study, out = Path(sys.argv[1]), sys.argv[2]
    rows = pd.read_csv(study / "retention.csv").merge(pd.read_csv(study / "columns.csv"), on="run")
    temperature, room = rows["temperature [°C]"] + 273.15, rows["flow temperature [°C]"] + 273.15
    outlet = rows["outlet pressure [kPa]"] * 1e3
    ratio = rows["inlet pressure [kPa]"] * 1e3 / outlet
    j = 1.5 * (ratio**2 - 1) / (ratio**3 - 1)
    flow = rows["flow [mL/min]"] * (1 - np.exp(25.7 - 5260 / room) / outlet) * temperature / room
    net_volume = j * flow * (rows["retention time [min]"] - rows["dead time [s]"] / 60)
    vg = net_volume / rows["solvent mass [g]"]
    pressure, rt = np.exp(22.5 - 3750 / temperature), R * temperature
    uncorrected = rt / (vg * 1e-3 * MOLAR_MASS * pressure)
    correction = outlet / j * (2 * CROSS_VIRIAL - MOLAR_VOLUME) - pressure * (
        SOLUTE_VIRIAL - MOLAR_VOLUME
    )
    rows[["run", "solvent", "solute"]].assign(
        temperature_K=temperature,
        j=j,
        solvent_mass_g=rows["solvent mass [g]"],
        net_volume_cm3=net_volume,
        vg_cm3_g=vg,
        vg0_cm3_g=vg * 273.15 / temperature,
        gamma_uncorrected=uncorrected,
        gamma_inf=uncorrected * np.exp(correction / rt),
    ).to_csv(out, index=False)


if __name__ == "__main__":
    main()
