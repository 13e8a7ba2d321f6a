"""Writes the simulated inputs in `examples/continuous/`. None of them is a measurement."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

from glcpipe.equilibria.continuous.alkanes import boiling_point

FOLDER = Path(__file__).parents[1] / "examples" / "continuous"
KEROSENE = stats.norm(480, 28)
"""The boiling points in kelvin, by mass."""


def tables() -> dict[str, pd.DataFrame]:
    carbons = np.linspace(5, 22, 18, dtype=np.float64)
    # A temperature programme makes the time nearly, but not quite, linear in the boiling point.
    standards = (boiling_point(carbons) - 270) / 22 + ((boiling_point(carbons) - 450) / 250) ** 2
    time = np.arange(1001) / 50
    tau = np.polynomial.Polynomial.fit(standards, boiling_point(carbons), 4)
    sample = 2000 * KEROSENE.pdf(tau(time)) * tau.deriv()(time)
    solvent = 900 * np.exp(-(((time - 0.8) / 0.08) ** 2))
    bleed = 10 + 25 * (time / 20) ** 6
    noise = np.random.default_rng(1988).normal(0, 0.15, (2, len(time)))
    boiling = np.array([35, 60, 80, 100, 120, 140, 160, 180, 205])
    mass = np.geomspace(1e3, 1.6e6, 41)
    per_log = (mass / 1e5) ** 2 * np.exp(-mass / 1e5)

    def trace(signal: np.ndarray) -> pd.DataFrame:
        return pd.DataFrame({"time [min]": time, "simulated signal [pA]": signal.round(2)})

    labelled = {
        "calibration": {
            "carbon number": carbons.astype(int),
            "retention time [min]": standards.round(3),
        },
        "naphtha": {
            "boiling point [°C]": boiling,
            "volume distilled [%]": (100 * stats.beta(2.2, 2.4, 35, 170).cdf(boiling)).round(1),
        },
        "polymer": {"molar mass [g/mol]": mass.round(), "dW/dlogM": per_log.round(6)},
    }
    return {
        "kerosene": trace(sample + solvent + bleed + noise[0]),
        "blank": trace(bleed + noise[1]),
        **{name: pd.DataFrame(own).assign(simulated="yes") for name, own in labelled.items()},
    }


if __name__ == "__main__":
    for name, table in tables().items():
        table.to_csv(FOLDER / f"simulated-{name}.csv", index=False, lineterminator="\n")
