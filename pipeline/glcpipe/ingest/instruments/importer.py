"""The order of an import: read, select, doubt, tabulate."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from glcpipe.findings import DataError, Finding, Place, Severity, errors_in
from glcpipe.ingest.instruments.doubts import doubts_about
from glcpipe.ingest.instruments.formats import exports_among, read_export
from glcpipe.ingest.instruments.rows import column_rows, retention_rows, run_labels
from glcpipe.ingest.instruments.selection import Choices, Selection, select


@dataclass(frozen=True)
class Imported:
    retention: pd.DataFrame
    columns: pd.DataFrame
    """Empty unless the files carry the run's conditions."""
    selections: tuple[Selection, ...]
    findings: tuple[Finding, ...]


def import_exports(paths: Sequence[Path], run: str, choices: Choices) -> Imported:
    """Raises `DataError`, with the faults of all the files, if any of them cannot be used."""
    selections: list[Selection] = []
    findings: list[Finding] = []
    for path in exports_among(paths):
        try:
            injections = read_export(path, choices.time_unit)
            chosen = [select(str(path), injection, choices) for injection in injections]
        except DataError as error:
            findings += _placed(error.findings, path)
        else:
            selections += chosen
            findings += _placed(doubts_about(chosen), path)
    if not (errors_in(findings) or any(selection.kept for selection in selections)):
        findings.append(Finding(Severity.ERROR, "nothing-to-import", "The files hold no peak."))
    if errors_in(findings):
        raise DataError(findings)
    if not choices.signal:
        findings += _other_signals(selections)
    runs = run_labels(selections, run)
    retention = retention_rows(selections, runs, first_moment=choices.first_moment)
    findings += _blanks(retention)
    return Imported(retention, column_rows(selections, runs), tuple(selections), tuple(findings))


def _placed(findings: Iterable[Finding], path: Path) -> list[Finding]:
    return [replace(each, place=replace(each.place, file=str(path))) for each in findings]


def _other_signals(selections: Sequence[Selection]) -> Iterator[Finding]:
    """Two detectors see the same injection, so taking both would count it twice."""
    choices = {
        (each.signal.name, tuple(signal.name for signal in each.injection.signals)): each.file
        for each in reversed(selections)
        if len(each.injection.signals) > 1
    }
    for (taken, names), file in choices.items():
        others = ", ".join(f"'{name}'" for name in names if name != taken)
        message = f"The signal '{taken}' was taken, and not {others}."
        remedy = "Choose one with --signal."
        yield Finding(Severity.WARNING, "several-signals", message, remedy, Place(file))


def _blanks(retention: pd.DataFrame) -> Iterator[Finding]:
    remedies = {
        "run": "Fill in the run column, or give --run.",
        "solute": "Name each peak or delete its row, or give --solute and perhaps --marker.",
    }
    for column, remedy in remedies.items():
        if count := (retention[column] == "").sum():
            message = f"The {column} is blank in {count} of {len(retention)} rows."
            yield Finding(Severity.WARNING, "rows-to-complete", message, remedy)
