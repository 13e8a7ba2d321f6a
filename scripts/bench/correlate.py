"""CPU time of the correlation stage, on simulated results."""

import time

import numpy as np
import pandas as pd

from glcpipe.compounds import Compound, lookup
from glcpipe.correlate import correlate
from glcpipe.settings import Settings

GROUPS = ("", "OH", "NH2", "Cl", "CHO", "CN")
TEMPERATURES = np.linspace(303.15, 353.15, 6)
ENTROPIES = [f"{prefix}s_excess_J_mol_K" for prefix in ("", "u_", "expanded_u_")]


def study(solvents: int, solutes: int) -> tuple[pd.DataFrame, list[Compound]]:
    chains = [
        f"n-C{n}H{2 * n + 1}{group}" if group else f"n-C{n}"
        for n in range(3, 8)
        for group in GROUPS
    ]
    guests = [lookup(name) for name in chains[:solutes]]
    hexadecane = vars(lookup("hexadecane")).items()
    fields = {name: value for name, value in hexadecane if name not in ("name", "_known")}
    hosts = [Compound(name=f"solvent {number}", **fields) for number in range(solvents)]
    index = pd.MultiIndex.from_product(
        [[each.name for each in hosts], [each.name for each in guests], TEMPERATURES],
        names=["solvent", "solute", "temperature_K"],
    )
    gamma = index.to_frame(index=False)
    ln_gamma = np.random.default_rng(0).normal(1.0, 0.3, len(gamma))
    gamma = gamma.assign(
        gamma_inf=np.exp(ln_gamma), chi=ln_gamma, set_point_K=gamma["temperature_K"]
    )
    return gamma, [*hosts, *guests]


def main() -> None:
    excess = pd.DataFrame(columns=["solvent", "solute", "set_point_K", *ENTROPIES])
    for solvents, solutes in ((3, 12), (10, 30), (100, 30)):
        gamma, compounds = study(solvents, solutes)
        start = time.process_time()
        correlate(gamma, excess, compounds, Settings())
        seconds = time.process_time() - start
        print(f"{solvents * solutes:6,} systems at 6 temperatures {seconds:6.2f} s")


if __name__ == "__main__":
    main()
