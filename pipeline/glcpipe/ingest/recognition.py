"""Finds the tables in a sheet: each header row, what it heads, and its rows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np

from glcpipe.ingest.headers import fits, heading, key, splits
from glcpipe.ingest.region import NUMERIC, Region
from glcpipe.ingest.sheet import Sheet, filled, matching
from glcpipe.ingest.wide import with_second_row, with_solutes_across, with_temperatures_across
from glcpipe.schema.declaration import Kind, TableSpec
from glcpipe.schema.measurements import COLUMNS, FLAT, LITERATURE, RESULTS, RETENTION
from glcpipe.schema.study import SETTINGS, UNCERTAINTIES
from glcpipe.schema.substances import COMPOUNDS, PROPERTIES

_MOST_WORDY_ROWS = 5000
_RUN_ONLY = {"flow", "standard_flow", "outlet_pressure"}
# A header row is a table's if it names a field of each of the table's sets.
_SIGNATURES: tuple[tuple[TableSpec, tuple[set[str], ...]], ...] = (
    (FLAT, ({"retention_time"}, _RUN_ONLY)),
    (RETENTION, ({"retention_time"}, {"run", "solute"})),
    (COLUMNS, (_RUN_ONLY, {"run", "solvent"})),
    (LITERATURE, ({"solute"}, {"gamma", "omega", "vg", "vg0"}, {"source"})),
    (RESULTS, ({"solute"}, {"gamma", "omega", "vg", "vg0"})),
    (PROPERTIES, ({"compound"}, {"temperature"}, set(PROPERTIES.one_of[0]))),
    (UNCERTAINTIES, ({"quantity"}, {"standard_uncertainty"})),
    (SETTINGS, ({"setting"}, {"value"})),
    (COMPOUNDS, ({"name"}, {declared.name for declared in COMPOUNDS.fields[1:]})),
)


def named_table(sheet: Sheet, specs: Sequence[TableSpec]) -> TableSpec | None:
    """The table that the sheet's name calls for, else its file's or its folder's."""
    path = PurePosixPath(sheet.file)
    for name in (sheet.name, path.stem, path.parent.name):
        words = {key(name), *map(key, re.split(r"[\W_\d]+", name))}
        called = [
            spec for spec in specs if spec.name in words or key(name) in map(key, spec.spellings)
        ]
        if called:
            return LITERATURE if LITERATURE in called else called[0]
        if name and not re.fullmatch(r"(sheet|tabelle|feuil|hoja|blad|foglio|data)\d*", key(name)):
            return None
    return None


def find_regions(
    sheet: Sheet, named: TableSpec | None, mapping: Mapping[str, str], *, only: bool = False
) -> list[Region]:
    """The sheet's tables from top to bottom. With `only`, none but `named` is looked for."""
    regions: list[Region] = []
    for row in _wordy_rows(sheet):
        if regions and row < regions[-1].start:
            continue
        current = regions[-1].spec if regions else named
        region = _recognise(sheet, row, current, mapping, only)
        if region:
            # A title such as "Run, Solvent" may pass for a header, but heads nothing.
            if (
                regions
                and regions[-1].spec is region.spec
                and not any(any(sheet.row(at)) for at in range(regions[-1].start, row))
            ):
                regions.pop()
            regions.append(region)
    ends = [
        min([each.header_row, *(row for _, row, _ in each.solutes.values())])
        for each in regions[1:]
    ]
    return [
        replace(each, end=end) for each, end in zip(regions, [*ends, sheet.height], strict=False)
    ]


def _wordy_rows(sheet: Sheet) -> Iterator[int]:
    """Rows that could be headers: two or more words, and no number."""
    words, numbers = np.zeros(sheet.height, dtype=int), np.zeros(sheet.height, dtype=bool)
    for column in sheet.columns:
        words += filled(column)
        numbers |= matching(column, NUMERIC)
    yield from np.flatnonzero((words >= min(2, len(sheet.columns))) & ~numbers)[
        :_MOST_WORDY_ROWS
    ].tolist()


def _recognise(
    sheet: Sheet, row: int, expected: TableSpec | None, mapping: Mapping[str, str], only: bool
) -> Region | None:
    fallback = _region(sheet, row, expected, mapping) if expected else None
    if fallback and len(fallback.names) < min(2, len(fallback.spec.fields), len(sheet.columns)):
        fallback = None
    if only:
        return fallback
    for spec, signature in _SIGNATURES:
        region = _region(sheet, row, spec, mapping)
        # Among a table of runs' headers, an unknown time is not a solute.
        if region.solutes and expected is COLUMNS and fallback and fallback.names & _RUN_ONLY:
            continue
        if all(region.names & wanted for wanted in signature):
            # Where the headers fit the expected table as well, the name decides.
            as_good = (
                fallback
                and spec is not FLAT
                and len(fallback.headings) >= len(region.headings) - (spec is LITERATURE)
            )
            return fallback if as_good else region
    return fallback


def _region(sheet: Sheet, row: int, spec: TableSpec, mapping: Mapping[str, str]) -> Region:
    headers, below = sheet.row(row), sheet.row(row + 1)
    headers = [_mapped(header, mapping) for header in headers]
    has_unit_row = _is_unit_row(headers, below, spec)
    if has_unit_row:
        units = [re.sub(r"^\[(.*)\]$|^\((.*)\)$|^/", r"\1\2", cell) for cell in below]
        headers = [
            _with_unit(name, unit) if name and unit.strip("-") else name
            for name, unit in zip(headers, units, strict=True)
        ]
    headings = {
        column: found
        for column, text in enumerate(headers)
        if text and (found := heading(text, spec))
    }
    region = Region(sheet, spec, row, headers, headings, {}, row + 1 + has_unit_row)
    if spec in (RESULTS, LITERATURE) and "temperature" not in region.names:
        return with_temperatures_across(region)
    if spec in (RETENTION, FLAT) and not has_unit_row:
        region = with_second_row(region, below)
    is_wide = (
        spec in (RETENTION, FLAT)
        and "solute" not in region.names
        and not region.solutes
        and region.names & {"run", *_RUN_ONLY}
    )
    return with_solutes_across(region) if is_wide else region


def _mapped(header: str, mapping: Mapping[str, str]) -> str:
    """The user's own word for a header replaced, keeping the header's unit if they gave none."""
    for name, unit, marked in splits(header) if mapping else ():
        if key(name) in mapping and (marked or not unit):
            target = mapping[key(name)]
            return f"{target} [{unit}]" if unit and not target.endswith(("]", ")")) else target
    return header


def _with_unit(header: str, unit: str) -> str:
    return header if header.endswith((f"[{unit}]", f"({unit})")) else f"{header} [{unit}]"


def _is_unit_row(headers: Sequence[str], below: Sequence[str], spec: TableSpec) -> bool:
    if not below or any(re.match(NUMERIC, cell) for cell in below):
        return False
    for header, cell in zip(headers, below, strict=True):
        unit = cell.strip("[]()/")
        if header and unit.strip("-"):
            found = heading(_with_unit(header, unit), spec)
            if found and found.fits and found.field.kind is Kind.NUMBER:
                return True
            if spec is RETENTION and fits(unit, RETENTION["retention_time"]):
                return True
    return False
