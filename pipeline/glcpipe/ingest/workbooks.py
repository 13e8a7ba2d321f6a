"""Workbooks, cell by cell, keeping what a fast reader loses: errors, percentages and merges."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from glcpipe.findings import Finding, Severity
from glcpipe.ingest.sheet import (
    MOST_UNPACKED_BYTES,
    UNCALCULATED,
    Sheet,
    check_size,
    filled,
    grid,
    row_numbers,
    too_large,
)

Cell = tuple[int, int, object, str]
"""Row, column, value and number format."""
Merge = tuple[int, int, int, int]
"""First row, row after the last, first column, column after the last."""

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row [^>]*?hidden="(?:1|true)"[^>]*>')
_MERGE = re.compile(rb'mergeCell [^>]*?ref="([A-Z]+\d+:[A-Z]+\d+)"')


def open_archive(content: bytes, file: str) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise too_large(file, MOST_UNPACKED_BYTES, "bytes when unpacked")
    return archive


def read_xlsx(content: bytes, file: str) -> Iterator[Sheet]:
    from openpyxl import load_workbook
    from openpyxl.utils import range_boundaries

    archive = open_archive(content, file)
    warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions

    def book(*, values: bool) -> Any:
        return load_workbook(
            io.BytesIO(content), read_only=True, data_only=values, keep_links=False
        )

    for sheet in book(values=True).worksheets:
        # Read-only mode does not give merges, and the full mode has no limit on memory.
        source = archive.read(sheet._worksheet_path)
        bounds = (range_boundaries(found.decode()) for found in _MERGE.findall(source))
        merges = [(top - 1, bottom, left - 1, right) for left, top, right, bottom in bounds]
        formulas = set()
        if _FORMULA.search(source):
            written = _stored_cells(book(values=False)[sheet.title])
            formulas = {cell.coordinate for cell in written if cell.data_type == "f"}
        built = build_sheet(file, sheet.title, _xlsx_cells(sheet, formulas), merges)
        struck = _struck_rows(sheet) if any(font.strike for font in sheet.parent._fonts) else []
        hidden = [
            int(number[1]) - 1
            for tag in _HIDDEN_ROW.findall(source)
            if (number := re.search(rb' r="(\d+)"', tag))
        ]
        if sheet.sheet_state != "visible":
            hidden = list(range(built.height))
        marks = (*_marked(built, hidden, "hidden"), *_marked(built, struck, "struck through"))
        yield replace(built, findings=marks)


def _struck_rows(sheet: Any) -> list[int]:
    cells = (cell for cell in _stored_cells(sheet) if cell.value is not None)
    return sorted({cell.row - 1 for cell in cells if cell.font.strike})


def _marked(sheet: Sheet, rows: list[int], how: str) -> Iterator[Finding]:
    """People hide or strike out what they take to be gone."""
    if not rows:
        return
    used = np.any([filled(column) for column in sheet.columns], axis=0)
    rows = [row for row in rows if row < sheet.height and used[row]]
    if rows:
        yield Finding(
            Severity.WARNING,
            "marked-rows",
            f"Rows that are {how} are read like any other: {row_numbers(rows)}.",
            "To leave one out, delete it or give a reason in an 'exclude' column.",
            sheet.place(rows[0], 0),
        )


def _stored_cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs store wrong ones
    return (cell for row in sheet.iter_rows() for cell in row if hasattr(cell, "row"))


def _xlsx_cells(sheet: Any, formulas: set[str]) -> Iterator[Cell]:
    for cell in _stored_cells(sheet):
        if cell.value is not None:
            yield cell.row - 1, cell.column - 1, cell.value, cell.number_format or ""
        elif formulas and cell.data_type == "n" and cell.coordinate in formulas:
            yield cell.row - 1, cell.column - 1, UNCALCULATED, ""


def read_xls(content: bytes, file: str) -> Iterator[Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())

    def cells(sheet: Any) -> Iterator[Cell]:
        for row, stored in enumerate(sheet.get_rows()):
            for column, cell in enumerate(stored):
                value = cell.value
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    value = xlrd.error_text_from_code[value]
                elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                    value = bool(value)
                elif cell.ctype == xlrd.XL_CELL_DATE:
                    is_time = value < 2
                    value = (
                        datetime.timedelta(value)
                        if is_time
                        else xlrd.xldate_as_datetime(value, book.datemode)
                    )
                if value != "":
                    style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
                    yield row, column, value, style.format_str if style else ""

    for sheet in book.sheets():
        yield build_sheet(file, sheet.name, cells(sheet), sheet.merged_cells)


def build_sheet(file: str, name: str, cells: Iterable[Cell], merges: Sequence[Merge]) -> Sheet:
    """A merged range holds its value in each of its rows. `merges` is read after `cells`."""
    rows: list[list[str]] = []
    numbers: set[tuple[int, int]] = set()
    width = 0

    def put(row: int, column: int, text: str) -> None:
        nonlocal width
        if row >= len(rows) or column >= width:
            width = max(width, column + 1)
            check_size(file, max(row + 1, len(rows)), width)
            rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = text

    for row, column, value, number_format in cells:
        put(row, column, _text(value, number_format))
        if type(value) in (int, float):
            numbers.add((row, column))
    own = [any(row) for row in rows]
    for top, bottom, left, _ in merges:
        if top < len(rows) and left < len(rows[top]):
            for row in range(top + 1, min(bottom, len(rows))):
                if not own[row]:
                    continue  # one tall row, which must not count twice
                put(row, left, rows[top][left])
                if (top, left) in numbers:
                    numbers.add((row, left))
    typed = np.zeros((width, len(rows)), dtype=bool)
    if numbers:
        typed[tuple(np.array(list(numbers)).T[::-1])] = True
    return Sheet(file, name, grid(file, rows), list(typed))


def _text(value: object, number_format: str) -> str:
    """A value as its cell shows it, but with all its digits."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        if "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
            return f"{100 * value:.12g} %"
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        clock = f"{minutes // 60:.0f}:{minutes % 60:02.0f}"
        # Typing 10:36 stores ten hours. It is passed on as typed, for the header to decide.
        return (
            clock
            if "s" not in number_format.casefold() and not seconds
            else f"{clock}:{seconds:06.3f}"
        )
    return str(value)
