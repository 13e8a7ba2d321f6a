"""Reads a study, or one table. Faults are findings, to be listed together, and never raise."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from glcpipe.findings import Finding, Place, Severity
from glcpipe.ingest.files import STUDY_SUFFIXES, read_bytes, read_sheets, study_files
from glcpipe.ingest.flat import split_flat
from glcpipe.ingest.headers import key
from glcpipe.ingest.pieces import Piece, assemble, pieces_of, read_region
from glcpipe.ingest.recognition import find_regions, named_table
from glcpipe.ingest.region import Region
from glcpipe.ingest.settings_table import StudyChoices, read_settings
from glcpipe.ingest.sheet import Sheet, UnreadableFile, filled
from glcpipe.ingest.template import EXAMPLE_SHEET, GUIDE_SHEET
from glcpipe.ingest.thermoml import read_thermoml
from glcpipe.schema.declaration import TableSpec
from glcpipe.schema.measurements import COLUMNS, FLAT, LITERATURE, RESULTS, RETENTION
from glcpipe.schema.study import SETTINGS, STUDY_TABLES, InputFile, RowCount, Study
from glcpipe.schema.table import Table


@dataclass
class _Collection:
    """What has been read so far."""

    pieces: defaultdict[str, list[Piece]] = field(default_factory=lambda: defaultdict(list))
    read: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    skipped: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    findings: list[Finding] = field(default_factory=list)

    def add_region(self, region: Region, decimal_mark: str = "") -> None:
        reading = read_region(region, decimal_mark)
        self.findings += reading.findings
        self.add(region.spec.name, reading.pieces)
        source = (region.sheet.file, region.sheet.name, _counted_as(region.spec.name))
        self.read[source] += reading.skipped
        self.skipped[source] += reading.skipped

    def add(self, table: str, pieces: Iterable[Piece]) -> None:
        for piece in pieces:
            self.pieces[table].append(piece)
            self.read[piece.block.file, piece.block.sheet, _counted_as(table)] += len(piece.data)

    def table(self, spec: TableSpec) -> Table:
        return assemble(spec, self.pieces[spec.name])

    def has_measurements(self) -> bool:
        return any(
            len(piece.data)
            for spec in (COLUMNS, RETENTION, FLAT, RESULTS)
            for piece in self.pieces[spec.name]
        )


def _counted_as(table: str) -> str:
    return RETENTION.name if table == FLAT.name else table


def read_table(path: Path, spec: TableSpec) -> tuple[Table, list[Finding]]:
    """One table, from the sheets of its name or else from any whose headers fit."""
    collection = _Collection()
    try:
        sheets = read_sheets(path)
    except UnreadableFile as error:
        return Table.of(spec), list(error.findings)
    for sheet in [each for each in sheets if named_table(each, [spec])] or sheets:
        collection.findings += sheet.findings
        for region in find_regions(sheet, spec, {}, only=True):
            collection.add_region(region)
    return collection.table(spec), collection.findings


def read_study(paths: Sequence[Path]) -> Study:
    members, remarks = study_files(paths)
    collection = _Collection(findings=remarks)
    files, sheets = _open(members, collection)

    # The settings come first, since they say how to read the rest.
    for sheet in sheets:
        for region in (
            find_regions(sheet, SETTINGS, {}, only=True) if _may_hold_settings(sheet) else ()
        ):
            collection.add_region(region)
    choices, errors = read_settings(collection.table(SETTINGS))
    collection.findings += errors
    if choices.code_page:
        sheets = [_in_code_page(sheet, members, choices.code_page) for sheet in sheets]
    _read_tables(sheets, choices, collection)

    if collection.pieces[FLAT.name]:
        runs, injections, findings = split_flat(collection.table(FLAT))
        collection.findings += findings
        collection.add(COLUMNS.name, runs)
        collection.pieces[RETENTION.name] += injections

    tables = {spec.name: collection.table(spec) for spec in STUDY_TABLES}
    for spec in (RETENTION, RESULTS):
        collection.findings += _copied_rows(tables[spec.name])
    name = _study_name(paths)
    simulated = choices.settings.simulated or "simulated" in name.casefold()
    return Study(
        name,
        tables,
        replace(choices.settings, simulated=simulated),
        tuple(files),
        tuple(
            RowCount(*source, count, collection.skipped[source])
            for source, count in collection.read.items()
            if count
        ),
        tuple(dict.fromkeys(collection.findings)),
    )


def _copied_rows(table: Table) -> Iterator[Finding]:
    """An old copy of a sheet would pass for replicates. A few equal rows may be chance."""
    sheets = [(block.file, block.sheet) for block in table.blocks]
    if len(set(sheets)) < 2:
        return
    source = table.data["block"].map(dict(enumerate(map(sheets.index, sheets))))
    rows = pd.util.hash_pandas_object(table.data.drop(columns=["block", "line"]), index=False)
    origin = source.groupby(rows).transform("first")
    for (own, other), copies in source.groupby([source, origin]):
        smaller = min((source == own).sum(), (source == other).sum()) if own != other else 0
        if smaller and len(copies) >= max(3, smaller / 2):
            yield Finding(
                Severity.WARNING,
                "duplicate-rows",
                f"{len(copies)} rows repeat those of {Place(*sheets[other])}, and count twice.",
                "If one is an old copy of the other, take it out of the study.",
                table.place(copies.index[0], "solute"),
            )


def _study_name(paths: Sequence[Path]) -> str:
    if not paths:
        return "study"
    first = paths[0].resolve()
    if first.is_dir():
        return first.name
    return (
        first.parent.name
        if first.stem.casefold() in (spec.name for spec in STUDY_TABLES)
        else first.stem
    )


def _open(members: dict[str, Path], collection: _Collection) -> tuple[list[InputFile], list[Sheet]]:
    files: dict[str, InputFile] = {}
    sheets = []
    for name, path in members.items():
        try:
            if path.suffix.lower() not in STUDY_SUFFIXES:
                remedy = (
                    f"Give one of {', '.join(STUDY_SUFFIXES)}; `glc import` reads instrument "
                    "exports."
                )
                raise UnreadableFile(name, "This kind of file is not read.", remedy)
            digest = hashlib.sha256(read_bytes(path, name)).hexdigest()
            if digest in files:
                message = f"This is a copy of {files[digest].name}, and was not read again."
                collection.findings.append(
                    Finding(Severity.WARNING, "duplicate-file", message, "Delete it.", Place(name))
                )
                continue
            files[digest] = InputFile(name, digest)
            if path.suffix.lower() == ".xml":
                tables, findings = read_thermoml(path, name)
                collection.findings += findings
                for table in tables.values():
                    collection.add(table.spec.name, pieces_of(table))
            else:
                sheets += read_sheets(path, name)
        except UnreadableFile as error:
            collection.findings += error.findings
    return list(files.values()), sheets


def _may_hold_settings(sheet: Sheet) -> bool:
    """Spares a long sheet of data from being searched twice."""
    return sheet.height <= 5000 or named_table(sheet, STUDY_TABLES) is SETTINGS


def _in_code_page(sheet: Sheet, members: dict[str, Path], code_page: str) -> Sheet:
    return read_sheets(members[sheet.file], sheet.file, code_page)[0] if sheet.delimiter else sheet


def _read_tables(sheets: list[Sheet], choices: StudyChoices, collection: _Collection) -> None:
    examples, published = [], []
    for sheet in sheets:
        named = named_table(sheet, STUDY_TABLES)
        if key(sheet.name) == key(GUIDE_SHEET) or not any(
            filled(column).any() for column in sheet.columns
        ):
            continue
        regions = find_regions(sheet, named, choices.headers)
        if regions or sheet.delimiter:
            collection.findings += sheet.findings
        if not regions:
            collection.findings.append(_unrecognised(sheet, named))
        for region in regions:
            if sheet.name == EXAMPLE_SHEET:
                examples.append(region)
            elif region.spec is LITERATURE and named is not LITERATURE:
                published.append(region)
            elif region.spec is not SETTINGS:
                collection.add_region(region, choices.decimal_mark)
    alone = not collection.has_measurements()
    for region in published:
        # Values with a source and nothing to compare them with are the study itself.
        own = {
            column: each for column, each in region.headings.items() if each.field in RESULTS.fields
        }
        collection.add_region(
            replace(region, spec=RESULTS, headings=own) if alone else region, choices.decimal_mark
        )
    for region in examples if not collection.has_measurements() else ():
        collection.add_region(region)
        message = (
            "The workbook holds no rows of yours, so its example was reduced: Pecsar's Run 42."
        )
        place = Place(region.sheet.file, region.sheet.name)
        remedy = "Fill in the columns and retention sheets; the example is then left out."
        collection.findings.append(
            Finding(Severity.WARNING, "example-only", message, remedy, place)
        )


def _unrecognised(sheet: Sheet, named: TableSpec | None) -> Finding:
    place = Place(sheet.file, sheet.name)
    if named is None or named is SETTINGS:
        remedy = "If it is one, name it after its table and check its headers."
        return Finding(
            Severity.WARNING,
            "unused-sheet",
            "No table was recognised here, so it was not read.",
            remedy,
            place,
        )
    labels = ", ".join(declared.label for declared in named.fields if declared.required)
    message = f"No header row of a {named.name} table was found."
    return Finding(
        Severity.ERROR,
        "missing-header",
        message,
        f"Add a row of headers that include: {labels}.",
        place,
    )
