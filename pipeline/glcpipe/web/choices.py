"""What the first page offers: a few settings, and examples."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from glcpipe.bundled import bundled_folder


@dataclass(frozen=True)
class Menu:
    setting: str
    label: str
    options: Mapping[str, str]


@dataclass(frozen=True)
class Example:
    title: str
    summary: str


MENUS = (
    Menu(
        "correction",
        "Gas-phase correction",
        {
            "64": "Solute and carrier (usual)",
            "44": "Solute's fugacity only",
            "66": "Everett and Stoddart",
            "68": "Adlard",
        },
    ),
    Menu(
        "virial",
        "Virial coefficients",
        {"tsonopoulos": "Tsonopoulos", "mcglashan-potter": "McGlashan and Potter"},
    ),
    Menu("energy_unit", "Energy unit", {"J": "joules", "cal": "calories"}),
)

EXAMPLES = {
    "run-42": Example("Run 42", "One injection of ethanol in water, from Pecsar's thesis"),
    "pecsar-table-1": Example("Pecsar's Table I", "Published γ∞ in three solvents"),
    "simulated-study.xlsx": Example("A simulated study", "A full workbook; not measurements"),
}


def example_files(name: str) -> list[Path]:
    study = bundled_folder("raw_data") / name
    return sorted(study.glob("*.csv")) if study.is_dir() else [study]


def options_from(form: Mapping[str, str]) -> dict[str, str | bool]:
    """The keyword arguments of `glcpipe.run`. What is left blank is left to the study."""
    options: dict[str, str | bool] = {
        name: text for name in ("title", "authors") if (text := form.get(name, "").strip())
    }
    options |= {m.setting: form[m.setting] for m in MENUS if form.get(m.setting) in m.options}
    if "keep_going" in form:
        options["keep_going"] = True
    return options
