"""Writes a simulated study: `python -m scripts.bench.large_study FOLDER SOLVENTS COLUMNS`.

Each column is run at six temperatures, with three injections of each of twelve solutes.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from scripts import simulate_study as simulate

MOLAR_MASS = 0.3  # kg/mol, of every made-up solvent


def main() -> None:
    folder, solvents, columns = Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
    rng = np.random.default_rng(0)
    masses = {f"phase {number}": 0.6 for number in range(solvents)}
    runs = simulate.simulate_runs(masses, (30, 36, 42, 48, 54, 60), columns, rng)
    temperature, molar_mass = runs["temperature"].to_numpy(), np.full(len(runs), MOLAR_MASS)
    times = {}
    for solute, ((at_reference, enthalpy), *_) in simulate.MADE_UP.items():
        own = at_reference * rng.lognormal(0, 0.03, solvents)[pd.factorize(runs["solvent"])[0]]
        gamma = simulate.true_gamma(own, np.array(1e3 * enthalpy), temperature)
        times[solute] = simulate.retention_times(runs, solute, gamma, molar_mass)
    tables = {
        "columns": simulate.columns_sheet(runs, rng).assign(
            **{"dead time [s]": simulate.dead_times(runs).round(2)}
        ),
        "retention": simulate.retention_sheet(runs, times, 3, rng).query("solute != 'methane'"),
        "compounds": pd.DataFrame({"name": list(masses), "molar mass [kg/mol]": MOLAR_MASS}),
        "settings": pd.DataFrame({"setting": ["simulated"], "value": ["yes"]}),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)


if __name__ == "__main__":
    main()
