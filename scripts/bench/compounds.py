"""CPU time to resolve names and supply properties, from a cold start."""

import time
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from glcpipe import compounds
from glcpipe.findings import DataError
from glcpipe.schema.measurements import RETENTION
from glcpipe.schema.study import STUDY_TABLES, Study
from glcpipe.schema.table import Table

SOLUTES = (
    *("n-C5", "n-hexane", "heptane", "cyclohexane", "hex-1-ene", "benzene"),
    *("toluene", "EtOH", "acetone", "ethyl acetate", "THF", "chloroform"),
)


def supply(temperatures: int) -> None:
    at = np.linspace(300.0, 350.0, temperatures)
    for solute in map(compounds.lookup, SOLUTES):
        solute.curve("vapour_pressure", at)(at)
        solute.curve("molar_volume", at)(at)
        compounds.solute_virial(solute, at, "tsonopoulos")(at)
        compounds.cross_virial(solute, "helium", at, "tsonopoulos")(at)


def unknown_name() -> None:
    with suppress(DataError):
        compounds.lookup("stationary phase 7")


def large_study(injections: int) -> Study:
    table = Table.of(RETENTION, [{"run": "1", "solute": solute} for solute in SOLUTES])
    rows = table.data.iloc[np.arange(injections) % len(SOLUTES)].reset_index(drop=True)
    tables = {spec.name: Table.of(spec) for spec in STUDY_TABLES}
    return Study("large", {**tables, "retention": Table(RETENTION, rows, table.blocks)})


def main() -> None:
    study = large_study(1_000_000)
    work: dict[str, Callable[[], object]] = {
        "12 solutes at 6 temperatures, cold": lambda: supply(6),
        "12 solutes at 100,000 temperatures": lambda: supply(100_000),
        "Names of 1,000,000 injections": lambda: compounds.identify(study),
        "First name that the library lacks": unknown_name,
    }
    for name, job in work.items():
        start = time.process_time()
        job()
        print(f"{name:40}{time.process_time() - start:6.2f} s")


if __name__ == "__main__":
    main()
