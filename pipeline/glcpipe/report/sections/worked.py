"""One value worked step by step. The results are the pipeline's own, to be checked by hand."""

import math
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from glcpipe.findings import Place
from glcpipe.physics.constants import CM3, GAS_CONSTANT, GRAM, ICE_POINT, MINUTE
from glcpipe.report.document import Grid, Paragraph, Section
from glcpipe.report.numbers import kelvin, significant
from glcpipe.report.sections.excerpt import SYSTEM, Excerpt
from glcpipe.report.sections.symbols import GAMMA, OMEGA, VG, VG0
from glcpipe.report.text import Text, rich
from glcpipe.results import Results

_KPA = 1e3
_DIGITS = 6
_CANDIDATES = 1000
# property: (key, symbol, unit, the unit in SI)
_PROPERTIES = {
    "vapour pressure": ("p", "*p*°", "kPa", _KPA),
    "molar volume": ("v", "*v*", "cm³/mol", CM3),
    "solute virial": ("B", "*B*_{solute}", "cm³/mol", CM3),
    "cross virial": ("Bx", "*B*_{cross}", "cm³/mol", CM3),
    "carrier virial": ("Bc", "*B*_{carrier}", "cm³/mol", CM3),
}
_CARRIER_TERMS = {
    "64": "{P} (2 × {Bx} − {v})/({R} {T})",
    "66": "{P} (2 × {Bx} − {Bc} − {v})/({R} {T})",
    "68": "{P} ({B} − {v})/({R} {T})",
}


@dataclass(frozen=True)
class _Working:
    """Each formula is written once, and printed both in symbols and in numbers."""

    symbols: dict[str, Text] = field(default_factory=dict)
    numbers: dict[str, str] = field(default_factory=dict)
    inputs: list[list[Text]] = field(default_factory=list)
    steps: list[list[Text]] = field(default_factory=list)

    def given(self, key: str, symbol: Text, name: str, value: float, unit: str) -> None:
        self.inputs.append([name, *self._define(key, symbol, value), unit])

    def step(
        self, key: str, symbol: Text, name: str, formula: str, value: float, unit: str = ""
    ) -> None:
        """In `formula`, a space between two operands is a product."""
        keys = [part.partition("}")[0] for part in formula.split("{")[1:]]
        template = formula.format_map(dict.fromkeys(keys, "{}"))
        in_symbols = rich(template.replace(" × ", " "), *(self.symbols[key] for key in keys))
        for pair in ("} {", "} (", ") {"):
            formula = formula.replace(pair, pair.replace(" ", " × "))
        in_numbers = formula.replace("} exp", "} × exp").format_map(self.numbers)
        shown, number = self._define(key, symbol, value)
        equation = rich("{} = {}", shown, in_symbols)
        self.steps.append([name, equation, in_numbers, f"{number} {unit}".strip()])

    def _define(self, key: str, symbol: Text, value: float) -> tuple[Text, str]:
        number = significant(value, _DIGITS)
        if "." in number and "×" not in number:
            number = number.rstrip("0").rstrip(".")
        self.symbols[key] = rich(symbol) if isinstance(symbol, str) else symbol
        self.numbers[key] = f"({number})" if value < 0 or "×" in number else number
        return self.symbols[key], number


def worked_section(excerpt: Excerpt) -> list[Section]:
    """Only a study with injections has one."""
    results, working = excerpt.results, _Working()
    if results.injections.empty:
        return []
    injection = _chosen(results)
    runs = results.tables["runs"]
    run = next(runs[runs["run"] == injection.run].itertuples())
    working.given("T", "*T*", "Column temperature", injection.temperature_K, "K")
    _flow(working, run)
    _volumes(working, run, injection)
    _coefficient(working, results, run, injection)
    words = (
        f"{injection.solute} in {injection.solvent} at {kelvin(injection.temperature_K)}, with "
        f"{run.carrier} as carrier, in run {injection.run}. Its retention time stands in "
        f"{Place(injection.file, injection.sheet, injection.cell)}. Numbers are printed to "
        "six digits, so that a calculator gives the same results."
    )
    inputs = Grid("What goes in.", ["Quantity", "Symbol", "Value", "Unit"], working.inputs, 2)
    header = ["Step", "Equation", "In numbers", "Result"]
    steps = Grid("The steps. Equation numbers are Pecsar's.", header, working.steps, 3)
    return [Section("One injection, step by step", [Paragraph(f"This is {words}"), inputs, steps])]


def _chosen(results: Results) -> Any:
    """The first injection of a sound system, if one comes early."""
    first = results.injections.head(_CANDIDATES)
    card = results.tables["report_card"]
    sound = pd.MultiIndex.from_frame(card.loc[card["status"] == "sound", SYSTEM])
    position = pd.MultiIndex.from_frame(first[SYSTEM]).isin(sound).argmax()
    return next(first.iloc[position:].itertuples())


def _flow(working: _Working, run: Any) -> None:
    given, step = working.given, working.step
    inlet, outlet = run.inlet_pressure_Pa / _KPA, run.outlet_pressure_Pa / _KPA
    given("pi", "*p*_{in}", "Inlet pressure, absolute", inlet, "kPa")
    given("po", "*p*_{out}", "Outlet pressure", outlet, "kPa")
    step("r", "*r*", "Pressure ratio", "{pi}/{po}", inlet / outlet)
    step("j", "*j*", "Compressibility (21)", "1.5 × ({r} + 1)/({r}² + {r} + 1)", run.j)
    step("P", "*P*", "Mean pressure", "{po}/{j}", run.mean_pressure_Pa / _KPA, "kPa")
    if run.flow_meter == "column":
        given("F", "*F*", "Flow at the outlet", run.column_flow_cm3_min, "cm³/min")
        return
    given("Fm", "*F*_{m}", f"Flow at the {run.flow_meter} meter", run.meter_flow_cm3_min, "cm³/min")
    given("Tm", "*T*_{m}", "Temperature of the meter", run.meter_temperature_K, "K")
    given("pm", "*p*_{m}", "Pressure in the meter", run.meter_pressure_Pa / _KPA, "kPa")
    dry = "{pm}"
    if run.water_pressure_Pa > 0:
        given(
            "pw", "*p*_{w}", "Vapour pressure of water there", run.water_pressure_Pa / _KPA, "kPa"
        )
        dry = "({pm} − {pw})"
    formula = f"{{Fm}} {dry} {{T}}/({{po}} {{Tm}})"
    step("F", "*F*", "Flow in the column", formula, run.column_flow_cm3_min, "cm³/min")


def _volumes(working: _Working, run: Any, injection: Any) -> None:
    given, step = working.given, working.step
    dead_time, mass = injection.dead_time_s / MINUTE, injection.solvent_mass_g
    given("tR", "*t*_{R}", "Retention time", injection.retention_time_s / MINUTE, "min")
    by_volume = run.dead_volume_source in ("gas volume", "geometry")
    if by_volume and math.isclose(run.gas_volume_cm3 / run.column_flow_cm3_min, dead_time):
        given("VG", "*V*_{G}", "Gas volume", run.gas_volume_cm3, "cm³")
        step("t0", "*t*_{0}", "Dead time", "{VG}/{F}", dead_time, "min")
    else:
        given("t0", "*t*_{0}", "Dead time", dead_time, "min")
    lost = run.solvent_mass_g - run.final_solvent_mass_g
    # An injection may state a mass of its own instead.
    if math.isclose(run.solvent_mass_g - lost * injection.elapsed_time_s / run.run_time_s, mass):
        given("m1", "*m*_{1}", "Solvent mass at the start", run.solvent_mass_g, "g")
        given("m2", "*m*_{2}", "Solvent mass at the end", run.final_solvent_mass_g, "g")
        given("t", "*t*", "Elapsed time", injection.elapsed_time_s / MINUTE, "min")
        given("tr", "*t*_{run}", "Time between the weighings", run.run_time_s / MINUTE, "min")
        step("m", "*m*", "Mass after bleed", "{m1} − ({m1} − {m2}) {t}/{tr}", mass, "g")
    else:
        given("m", "*m*", "Solvent mass", mass, "g")
    net_volume = injection.net_volume_cm3
    step("VN", "*V*_{N}", "Net volume (20)", "{j} {F} ({tR} − {t0})", net_volume, "cm³")
    step("Vg", VG, "Specific volume", "{VN}/{m}", injection.vg_cm3_g, "cm³/g")
    formula = f"{{Vg}} × {ICE_POINT}/{{T}}"
    step("Vg0", VG0, "The same at 0 °C", formula, injection.vg0_cm3_g, "cm³/g")


def _coefficient(working: _Working, results: Results, run: Any, injection: Any) -> None:
    step, equation = working.step, results.settings.correction
    by_mass = math.isnan(injection.gamma_inf)
    formulas = {
        "a": _CARRIER_TERMS.get(equation, ""),
        "b": "−{p} {B}/({R} {T})" if equation == "44" else "−{p} ({B} − {v})/({R} {T})",
    }
    _properties(working, results, run, injection, "".join(formulas.values()))
    symbol, final = (OMEGA, injection.omega_inf) if by_mass else (GAMMA, injection.gamma_inf)
    bare = final / math.exp(injection.carrier_correction + injection.vapour_correction)
    uncorrected = "*Ω*_{0}" if by_mass else "*γ*_{0}"
    step("g", uncorrected, "Uncorrected (24)", "{R} {T}/({Vg} {M} {p})", bare)
    if formulas["a"]:
        step("a", "*a*", "Pressure term", formulas["a"], injection.carrier_correction)
    step("b", "*b*", "Vapour term", formulas["b"], injection.vapour_correction)
    terms = "{a} + {b}" if formulas["a"] else "{b}"
    step("result", symbol, f"Corrected ({equation})", f"{{g}} exp({terms})", final)


def _properties(working: _Working, results: Results, run: Any, injection: Any, used: str) -> None:
    table = results.tables["properties"]

    def value(compound: str, name: str) -> float:
        rows = table[(table["compound"] == compound) & (table["property"] == name)]
        rows = rows[rows["carrier"].fillna("").isin(["", run.carrier])]
        distance = (rows["temperature_K"] - injection.temperature_K).abs().fillna(0)
        return rows.at[distance.idxmin(), "value"]

    weighed = injection.solute if math.isnan(injection.gamma_inf) else injection.solvent
    molar_mass = value(weighed, "molar mass") / GRAM
    working.given("M", "*M*", f"Molar mass of {weighed}", molar_mass, "g/mol")
    for name, (key, symbol, unit, size) in _PROPERTIES.items():
        if f"{{{key}}}" in used:
            compound = run.carrier if name == "carrier virial" else injection.solute
            words = f"{name.capitalize().replace('virial', 'virial coefficient')} of {compound}"
            working.given(key, symbol, words, value(compound, name) / size, unit)
    working.given("R", "*R*", "Gas constant", GAS_CONSTANT / (_KPA * CM3), "kPa cm³/(mol K)")
