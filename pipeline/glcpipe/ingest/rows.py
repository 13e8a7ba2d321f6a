"""Which of a region's rows are data, and what to say of the rest and of unused columns."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from glcpipe.findings import Finding, Severity
from glcpipe.ingest.headers import nearest_label
from glcpipe.ingest.region import Region
from glcpipe.ingest.sheet import filled, matching, row_numbers
from glcpipe.schema.declaration import Kind
from glcpipe.schema.study import SETTINGS

_NOTE = r"(?i)^(#\s|//|notes?\b|(totals?|sum|mean|average|avg|s\.?d\.?|std\.? ?dev\w*|rsd)\W*$)"
_SUMMARY = r"(?i)^(mean|average|avg|median|s\.?d\.?|std\.? ?dev\w*|rsd)\W*$"
_SENTENCE = r"^[#*]|(\S+ ){3}|:"
_COUNTER = re.compile(r"(?i)\W*(inj(ection)?|rep(licate|eat)?|trial|n[or]?)?\W*(n[or]|number)?\W*")
_REMARKS = re.compile(
    r"(?i)\W*(notes?|comments?|remarks?|date|operator|analyst|ignore|index|id|no)\b.*|\W*"
)


def data_rows(region: Region) -> tuple[np.ndarray, np.ndarray]:
    """The rows that hold data, and those that hold a note or a total."""
    size = region.end - region.start
    texts = {
        column: region.sheet.columns[column].slice(region.start, size) for column in region.headings
    }
    count = np.sum([filled(cells) for cells in texts.values()], axis=0)
    note = np.zeros(size, dtype=bool)
    # "mean" among the injections' numbers; to the right of the data it labels a side calculation.
    for column in set(range(max(texts))) - set(texts):
        if _COUNTER.fullmatch(region.headers[column]):
            cells = region.sheet.columns[column].slice(region.start, size)
            note |= matching(cells, _SUMMARY) & (count > 0)
    for column, cells in texts.items():
        declared = region.headings[column].field
        leads = column == min(texts)
        if leads or declared.name in ("run", "solute"):
            note |= matching(cells, _NOTE)
        alone = (count == 1) & filled(cells)
        if alone.any() and region.spec is not SETTINGS:
            is_label = declared.name == "run" or (
                leads and declared.kind is Kind.NUMBER and matching(cells, r"^\pL")
            )
            note |= alone & (
                is_label
                | (matching(cells, _SENTENCE) & (leads or declared.kind is not Kind.NUMBER))
            )
    return region.start + np.flatnonzero((count > 0) & ~note), region.start + np.flatnonzero(note)


def run_labels(region: Region, column: int, rows: np.ndarray) -> pa.Array:
    """Labels carried down, where each is written only on its run's first row.

    Where labels are written on every row, a blank is a slip and stays for validation to find.
    """
    cells = region.sheet.columns[column].slice(region.start, region.end - region.start)
    written = filled(cells) & ~matching(cells, _NOTE)
    if written[rows - region.start].all():
        return cells.take(rows - region.start)
    repeats = pc.equal(cells[1:], cells[:-1]).to_numpy(zero_copy_only=False) & written[1:]
    if not repeats.any():
        cells = pc.fill_null_forward(pc.if_else(written, cells, None)).fill_null("")
    return cells.take(rows - region.start)


def group_names(region: Region, column: int, rows: np.ndarray) -> pa.Array:
    """Names carried down, where each plainly heads a group of rows.

    A few blanks in a list of different names are slips, and stay for validation to find.
    """
    cells = region.sheet.columns[column].take(rows)
    written = filled(cells)
    if written.all() or not written.any():
        return cells
    heads = written[:-1] & ~written[1:]
    repeats = pc.equal(cells[1:], cells[:-1]).to_numpy(zero_copy_only=False) & written[1:]
    if repeats.any() or 2 * heads.sum() <= written.sum():
        return cells
    return pc.fill_null_forward(pc.if_else(written, cells, None)).fill_null("")


def skipped_rows(region: Region, rows: np.ndarray, code: str, what: str) -> Iterator[Finding]:
    if len(rows):
        numbers = row_numbers(np.unique(rows).tolist())
        message = f"Set aside as {what}: row{'s' * (len(rows) > 1)} {numbers}."
        yield Finding(
            Severity.INFO,
            code,
            message,
            place=region.sheet.place(int(rows.min()), min(region.headings)),
        )


def unused_columns(region: Region, rows: np.ndarray) -> Iterator[Finding]:
    sheet = region.sheet
    for column, header in enumerate(region.headers):
        if column in region.headings:
            continue
        cells = sheet.columns[column].take(rows)
        if not filled(cells).any():
            continue
        digits = matching(cells, r"^\d+$")
        if not header and sheet.delimiter == "," and column > max(region.headings) and digits.any():
            yield Finding(
                Severity.ERROR,
                "ragged-row",
                "This row has more cells than its header, as when a comma stands in a number or "
                "a name.",
                "Put such cells in double quotes, or give this column a header.",
                sheet.place(int(rows[digits.argmax()]), column),
            )
            continue
        nearest = nearest_label(header, region.spec)
        # Numbers beside the times may be replicates under a header that was meant to span them.
        beside = region.headings.get(column - 1)
        spanned = not header and beside and beside.field.name == "retention_time"
        remark = (_REMARKS.fullmatch(header) or _COUNTER.fullmatch(header)) and not (
            spanned and matching(cells, r"^\d").any()
        )
        yield Finding(
            Severity.INFO if remark else Severity.WARNING,
            "unused-column",
            f"The column '{header}' was not used."
            if header
            else "A column without a header was not used.",
            ""
            if remark
            else f"The nearest field is '{nearest}'. " * bool(nearest)
            + "If it is a field, rename it or map it with a 'header' setting.",
            sheet.place(region.header_row, column),
        )
