"""A region as tidy rows. A wide layout gives one piece for each of its columns of times."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from glcpipe.findings import Finding, Severity
from glcpipe.ingest.cells import Column, Values, read_column
from glcpipe.ingest.numbers import NOT_MEASURED, Convention
from glcpipe.ingest.region import Region
from glcpipe.ingest.rows import data_rows, group_names, run_labels, skipped_rows, unused_columns
from glcpipe.ingest.sheet import column_letter, filled
from glcpipe.schema.declaration import Kind, TableSpec
from glcpipe.schema.measurements import COLUMNS, FLAT
from glcpipe.schema.table import Block, Table

_MEASURED = {"retention_time", "gamma", "omega", "vg", "vg0"}
OF_EITHER = ("dead_time", "solvent_mass")


@dataclass(frozen=True)
class Piece:
    """`data` has the fields that the sheet has, and `line`. `unreadable` marks cells by field."""

    block: Block
    data: pd.DataFrame
    unreadable: pd.DataFrame

    def keep(self, rows: "np.ndarray | pd.Series") -> "Piece":
        return (
            self
            if rows.all()
            else replace(self, data=self.data[rows], unreadable=self.unreadable[rows])
        )


@dataclass
class Reading:
    pieces: list[Piece] = field(default_factory=list)
    skipped: int = 0
    findings: list[Finding] = field(default_factory=list)


def read_region(region: Region, decimal_mark: str = "") -> Reading:
    sheet, (rows, notes) = region.sheet, data_rows(region)
    reading = Reading(skipped=len(notes))
    reading.findings += [
        *unused_columns(region, rows),
        *skipped_rows(region, notes, "note-row", "notes or totals"),
    ]
    columns = {
        position: Column(
            sheet, position, region.header_row, found, rows, _texts(region, position, rows)
        )
        for position, found in region.headings.items()
    }
    numeric = [
        each for each in columns.values() if each.heading.field.kind in (Kind.NUMBER, Kind.QUANTITY)
    ]
    telling = (text for each in numeric for text in each.telling_texts())
    convention = (
        Convention.stated(decimal_mark)
        if decimal_mark
        else Convention.seen_in(telling, sheet.delimiter)
    )
    values = {position: read_column(column, convention) for position, column in columns.items()}
    reading.findings += [finding for each in values.values() for finding in each.findings]

    layouts = list(_layouts(region, reading.findings))
    not_measured = []
    is_wide = len(layouts) > 1 or bool(region.solutes or region.temperatures)
    blank = np.full(len(rows), is_wide)
    for layout in layouts:
        piece = _piece(region, layout, rows, values)
        if region.spec is FLAT:
            piece = replace(piece, data=_with_conditions_carried(piece))
        measured = [
            columns[position].texts for name, position in layout.items() if name in _MEASURED
        ]
        if measured:
            absent = ~piece.data[list(_MEASURED & layout.keys())].notna().any(axis=1).to_numpy()
            absent &= ~piece.unreadable[list(_MEASURED & layout.keys())].any(axis=1).to_numpy()
            dashed = (
                absent & np.any([_is_dash(texts) for texts in measured], axis=0)
                if absent.any()
                else absent
            )
            if region.spec is FLAT and not is_wide and "solute" in layout:
                dashed = dashed | (absent & piece.data["solute"].eq("").to_numpy())  # conditions
            not_measured.append(rows[dashed])
            blank &= absent & ~dashed
            # In a wide layout a blank is no injection; in a long one it is a missing value.
            piece = piece.keep(~(absent if is_wide else dashed))
        reading.pieces.append(piece)
    if not_measured:
        skipped = np.concatenate([*not_measured, rows[blank]])
        reading.skipped += len(skipped)
        reading.findings += skipped_rows(
            region, skipped, "not-measured", "not measured (n.d., a dash or no value)"
        )
    return reading


def _texts(region: Region, position: int, rows: np.ndarray) -> pa.Array:
    name = region.headings[position].field.name
    if name == "run" and region.spec is not COLUMNS:
        return run_labels(region, position, rows)
    if name in ("solute", "compound") or (name == "solvent" and region.spec is not FLAT):
        return group_names(region, position, rows)
    return region.sheet.columns[position].take(rows)


def _with_conditions_carried(piece: Piece) -> pd.DataFrame:
    """A flat table's row that states no conditions has those of the row above, within its run."""
    data = piece.data
    names = [each.name for each in COLUMNS.fields if each.name in data and each.name != "run"]
    given = (data[names].notna() & data[names].ne("")) | piece.unreadable[names]
    is_head = given.drop(columns=list(OF_EITHER), errors="ignore").any(axis=1)
    if "run" in data:
        is_head |= data["run"] != data["run"].shift()
    if is_head.all():
        return data
    position = pd.Series(np.arange(len(data)))
    head = position.where(is_head, 0).cummax().to_numpy()
    carried = {}
    for name in names:
        # A dead time or mass that some injections give for themselves is not a condition.
        own = (given[name] & ~is_head).groupby(head).transform("any")
        carried[name] = data[name].where(own, data[name].take(head).set_axis(data.index))
    return data.assign(**carried)


def _is_dash(texts: pa.Array) -> np.ndarray:
    marked = pc.is_in(pc.utf8_lower(texts), pa.array(NOT_MEASURED))
    return marked.to_numpy(zero_copy_only=False) & filled(texts)


def _layouts(region: Region, findings: list[Finding]) -> Iterator[dict[str, int]]:
    """The column of each field, once for each column of retention times."""
    positions = defaultdict(list)
    for position, found in sorted(region.headings.items()):
        if position not in region.temperatures:
            positions[found.field.name].append(position)
    times = positions.get("retention_time", [0])
    for name, at in positions.items():
        if len(at) > 1 and not (len(times) > 1 and region.spec[name].repeats):
            message = (
                f"Columns {column_letter(at[0])} and {column_letter(at[1])} are both the "
                f"{region.spec[name].label}."
            )
            place = region.sheet.place(region.header_row, at[1])
            findings.append(
                Finding(Severity.ERROR, "duplicate-column", message, "Rename or delete one.", place)
            )
    solutes = positions.get("solute", [])

    def nearest(at: list[int], time: int) -> int:
        # In repeated blocks a dead time or mass may follow its block's replicates.
        start = max((each for each in solutes if each < time), default=0)
        end = min((each for each in solutes if each > time), default=len(region.headers))
        if len(at) == len(solutes) and solutes[0] < min(at[0], times[0]):
            at = [each for each in at if start <= each < end] or at
        return max((each for each in at if each < time), default=at[0])

    for number, time in enumerate(times):
        layout = {
            name: at[number] if len(at) == len(times) else nearest(at, time)
            for name, at in positions.items()
        }
        if not region.temperatures or _MEASURED & layout.keys():
            yield layout
        shared = {name: at for name, at in layout.items() if name not in _MEASURED}
        for position in region.temperatures:
            yield shared | {region.headings[position].field.name: position}


def _piece(
    region: Region, layout: dict[str, int], rows: np.ndarray, values: dict[int, Values]
) -> Piece:
    sheet = region.sheet
    data = pd.DataFrame(
        {name: values[at].values for name, at in layout.items()} | {"line": rows + 1}, copy=False
    )
    cells = {}
    if layout.get("retention_time") in region.solutes:
        solute, row, column = region.solutes[layout["retention_time"]]
        data["solute"] = pd.Series(solute, index=data.index, dtype="str")
        cells["solute"] = sheet.place(row, column).cell
    for position in region.temperatures.keys() & layout.values():
        data["temperature"] = region.temperatures[position]
        cells["temperature"] = sheet.place(region.header_row, position).cell
    letters = {name: column_letter(at) for name, at in layout.items()}
    unreadable = pd.DataFrame({name: values[at].unreadable for name, at in layout.items()})
    return Piece(
        Block(sheet.file, sheet.name, region.header_row + 1, letters, cells), data, unreadable
    )


def pieces_of(table: Table) -> Iterator[Piece]:
    """A table that another reader made, to be assembled with the rest."""
    for number, block in enumerate(table.blocks):
        data = table.data[table.data["block"] == number].drop(columns="block")
        yield Piece(block, data, pd.DataFrame(index=data.index))


def assemble(spec: TableSpec, pieces: Sequence[Piece]) -> Table:
    """All pieces as one table. Side-by-side pieces come back into the order of their rows."""
    if not pieces:
        return Table.of(spec)
    words = [declared.name for declared in spec.fields if declared.kind is not Kind.NUMBER]
    data = pd.concat(
        [piece.data.assign(block=number) for number, piece in enumerate(pieces)], ignore_index=True
    )
    unreadable = pd.concat([piece.unreadable for piece in pieces], ignore_index=True)
    sheets = pd.factorize(pd.Series([(piece.block.file, piece.block.sheet) for piece in pieces]))[0]
    if len(set(sheets)) < len(pieces):
        order = np.lexsort((data["line"], sheets[data["block"]]))
        data, unreadable = (
            frame.iloc[order].reset_index(drop=True) for frame in (data, unreadable)
        )
    no_word, no_number = (
        pd.Series("", index=data.index, dtype="str"),
        pd.Series(np.nan, index=data.index),
    )
    columns = {
        declared.name: data[declared.name].fillna("")
        if declared.name in words and declared.name in data
        else data.get(declared.name, no_word if declared.name in words else no_number)
        for declared in spec.fields
    }
    marked = frozenset(
        (row, name)
        for name in unreadable
        for row in np.flatnonzero(unreadable[name].eq(True)).tolist()
    )
    frame = pd.DataFrame({**columns, "block": data["block"], "line": data["line"]}, copy=False)
    return Table(spec, frame, tuple(piece.block for piece in pieces), marked)
