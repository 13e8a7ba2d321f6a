"""Finds the tables in a sheet: each header row, what it heads, and its rows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath

import numpy as np

from glcpipe.ingest.headers import Heading, fits, heading, key, splits
from glcpipe.ingest.sheet import Sheet, filled, matching
from glcpipe.schema.declaration import Kind, TableSpec
from glcpipe.schema.measurements import COLUMNS, FLAT, LITERATURE, RESULTS, RETENTION
from glcpipe.schema.study import SETTINGS, UNCERTAINTIES
from glcpipe.schema.substances import COMPOUNDS, PROPERTIES
from glcpipe.units import Dimension, UnitError, parse_quantity

_NUMERIC = r"^[-+]?[\d.,: ]*\d([eE][-+]?\d+)?$"
_MOST_WORDY_ROWS = 5000
_RUN_ONLY = {"flow", "standard_flow", "outlet_pressure"}
_REPLICATE_SUFFIX = re.compile(r"[ _#]+(?:rep\w* ?)?\(?[1-9]\)?$", re.IGNORECASE)
_REPLICATE_LABEL = re.compile(
    r"(?i)(t_?r?|rt|inj\w*|rep\w*|trial|no|#)?[ ._#]*[1-9](st|nd|rd|th)?"
    r"|i{1,3}|[a-e]|first|second|third"
)
_STATISTIC = r"\b(mean|average|avg|median|r?sd|std\w*|dev\w*)\b"
# Other things that end in a unit of time: "mean [s]", "injection time [min]", "0.2 mL/min".
_NO_SOLUTE = re.compile(rf"(?i){_STATISTIC}|\b(time|duration)\b|(\b|\d)(ml|cc|cm[3³]|k|°c)$")
_AT_TEMPERATURE = re.compile(
    r"(.*?)[\s(\[,]*(?:(?:at|@|T ?=)\s*)?(?<![\d.,])(-?\d+(?:[.,]\d+)?\s*(?:K|[°º]\s?C))[)\]]?(.*)"
)
_REDUCED = ("gamma", "omega", "vg", "vg0")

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


@dataclass(frozen=True)
class Region:
    """One header and the rows under it. Positions are the sheet's, from 0."""

    sheet: Sheet
    spec: TableSpec
    header_row: int
    headers: Sequence[str]
    headings: Mapping[int, Heading]
    solutes: Mapping[int, tuple[str, int, int]]
    """For a column of times headed by its solute: the name, and the row and column it stands in."""
    start: int
    end: int = 0
    temperatures: Mapping[int, float] = field(default_factory=dict)
    """For a column of results headed by its temperature: that, in kelvin."""

    @property
    def names(self) -> set[str]:
        return {each.field.name for each in self.headings.values()}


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
        numbers |= matching(column, _NUMERIC)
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
        return _with_temperatures_across(region)
    if spec in (RETENTION, FLAT) and not has_unit_row:
        region = _with_second_row(region, below)
    is_wide = (
        spec in (RETENTION, FLAT)
        and "solute" not in region.names
        and not region.solutes
        and region.names & {"run", *_RUN_ONLY}
    )
    return _with_solutes_across(region) if is_wide else region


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
    if not below or any(re.match(_NUMERIC, cell) for cell in below):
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


def _with_second_row(region: Region, below: Sequence[str]) -> Region:
    """One header of times that spans several columns, labelled by replicate or solute below."""
    times = _time_columns(region)
    if len(times) != 1 or not below:
        return region
    (first,) = times
    last = first + 1
    while last < len(below) and below[last] and not region.headers[last]:
        last += 1
    span = range(first, last)
    # The other headers stand over a blank, or are merged down.
    others = (below[at] in ("", region.headers[at]) for at in region.headings if at != first)
    if len(span) < 2 or not below[first] or not all(others):
        return region
    labelled = [at for at in span if not _NO_SOLUTE.search(below[at])]
    solutes = {}
    if "solute" not in region.names and not any(re.match(_NUMERIC, below[at]) for at in span):
        solutes = {at: (_REPLICATE_SUFFIX.sub("", below[at]), region.start, at) for at in labelled}
    elif not all(_REPLICATE_LABEL.fullmatch(below[at]) for at in labelled):
        return region
    headings = {at: each for at, each in region.headings.items() if at != first}
    return replace(
        region,
        headers=[below[at] if at in span else text for at, text in enumerate(region.headers)],
        headings=headings | dict.fromkeys(labelled, region.headings[first]),
        solutes=solutes,
        start=region.start + 1,
    )


def _with_temperatures_across(region: Region) -> Region:
    """Results headed `gamma (298.15 K)`, or `298.15 K` with the quantity in the row above."""
    headings, temperatures = dict(region.headings), {}
    above = ""
    for column, header in enumerate(region.headers):
        if region.header_row:
            above = region.sheet.columns[column][region.header_row - 1].as_py() or above
        if not (parts := _AT_TEMPERATURE.fullmatch(header)):
            continue
        found = heading((parts[1] + parts[3]).strip() or above, region.spec)
        if found and found.field.name in _REDUCED:
            with suppress(UnitError):
                kelvin = parse_quantity(parts[2].replace(",", "."), Dimension.TEMPERATURE)
                # "Vg (0 °C)" more likely names the reference state than the column's temperature.
                if found.field.name in ("gamma", "omega") or abs(kelvin - 273.15) > 0.2:
                    headings[column], temperatures[column] = found, kelvin
    return replace(region, headings=headings, temperatures=temperatures)


def _with_solutes_across(region: Region) -> Region:
    """Times headed `hexane [min]`, or with the name or the unit in the row above."""
    time, row = RETENTION["retention_time"], region.header_row
    headings, solutes = dict(region.headings), {}
    above, above_column = "", 0
    for column, (header, over) in enumerate(
        zip(region.headers, region.sheet.row(row - 1) or [""] * len(region.headers), strict=True)
    ):
        if over:
            above, above_column = over, column
        own, title = headings.get(column), heading(above, RETENTION)
        if (
            own
            and own.field is time
            and above
            and not title
            and above_column not in region.headings.keys() - _time_columns(region)
        ):
            solutes[column] = (above, row - 1, above_column)
        elif header and not own:
            name, unit = next(
                (
                    (name, unit)
                    for name, unit, marked in splits(header)
                    if marked and fits(unit, time)
                ),
                (header, ""),
            )
            unit = unit or (title.unit if title and title.field is time else "")
            if unit:
                name = re.sub(
                    r"(?i)^(t_?r|rt|retention time)\d?[ _:]+|[ _,]+(t_?r|rt|retention time) ?\d?$",
                    "",
                    name,
                )
            if unit and not _NO_SOLUTE.search(name):
                headings[column] = Heading(time, unit, fits(unit, time))
                solutes[column] = (_REPLICATE_SUFFIX.sub("", name).strip(), row, column)
    return replace(region, headings=headings, solutes=solutes)


def _time_columns(region: Region) -> set[int]:
    return {
        column for column, each in region.headings.items() if each.field.name == "retention_time"
    }
