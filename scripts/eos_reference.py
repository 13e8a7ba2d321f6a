"""Writes the reference data from which `glc eos` takes its pure parameters.

It needs CoolProp, which glcpipe itself does not: `pip install CoolProp`.
"""

import csv
from importlib import import_module
from pathlib import Path

import numpy as np

_TABLE = Path(__file__).parents[1] / "pipeline/glcpipe/equilibria/eos/reference.csv"
_FLUIDS = ("Water", "Methane", "Ethane", "Propane", "Nitrogen", "Argon", "CarbonDioxide")
_PRESSURE = 40e6
# Nearer the critical point, saturation data would only fit the equation's own flaws.
_HIGHEST_SATURATED = 0.98
_POINTS = 24


def main() -> None:
    coolprop = import_module("CoolProp.CoolProp")
    with _TABLE.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(
            ["cas", "source", "temperature_K", "pressure_Pa", "volume_m3_mol", "fugacity_Pa"]
        )
        for fluid in _FLUIDS:
            state = coolprop.AbstractState("HEOS", fluid)
            cas, key = (coolprop.get_fluid_param_string(fluid, p) for p in ("CAS", "BibTeX-EOS"))
            source = f"{key} in CoolProp {coolprop.get_global_param_string('version')}"
            switch = _HIGHEST_SATURATED * state.T_critical()
            # Closer together towards the critical point, where the volume bends most
            steps = np.sin(np.linspace(0, np.pi / 2, _POINTS))
            for kelvin in (state.Ttriple() + 0.01 + (switch - state.Ttriple()) * steps).round(2):
                state.update(coolprop.QT_INPUTS, 0, kelvin)
                numbers = (kelvin, state.p(), 1 / state.rhomolar())
                writer.writerow([cas, source, *(f"{number:.7g}" for number in numbers), ""])
            for kelvin in np.geomspace(switch - 1, min(state.Tmax(), 900), _POINTS).round(2):
                state.update(coolprop.PT_INPUTS, _PRESSURE, kelvin)
                dense = (kelvin, _PRESSURE, 1 / state.rhomolar(), state.fugacity(0))
                writer.writerow([cas, source, *(f"{number:.7g}" for number in dense)])


if __name__ == "__main__":
    main()
