"""A plain table: a trace of time and signals, or a list of peaks."""

import re
from itertools import takewhile, zip_longest

from glcpipe.ingest.instruments.columns import (
    FEWEST_POINTS,
    RETENTION_TIME,
    Row,
    find_column,
    peaks_in,
    recording_in,
    row_of,
    unit_in,
)
from glcpipe.ingest.instruments.faults import unreadable
from glcpipe.ingest.instruments.injection import Signal
from glcpipe.ingest.sheet import Sheet
from glcpipe.units import Dimension

_NUMBER = re.compile(r"[-+−]?[\d.,'’ ]*\d[.,]?([eE][-+]?\d+)?")
_SIZE = r"(peak )?(area|height)"
_COUNTER = r"#?(point|index|scan|no\b|sample|step|row)|#?$"
_TIME = rf"#?(time|zeit|temps|tiempo|t\b|x\b|{RETENTION_TIME})"


def signals_in(sheet: Sheet, time_unit: str) -> tuple[Signal, ...]:
    """None, if the sheet holds neither kind of table."""
    rows = _rows(sheet)
    for at, row in enumerate(rows):
        if min(find_column(row.cells, pattern) for pattern in (RETENTION_TIME, _SIZE)) >= 0:
            return (_peak_list(rows[at:], time_unit),)
        if len(rows) - at >= FEWEST_POINTS and all(map(_is_point, rows[at : at + 3])):
            return _traces(_header(rows[:at], len(row.cells)), rows[at:], time_unit)
    return ()


def _rows(sheet: Sheet) -> list[Row]:
    lines = zip(*(column.to_pylist() for column in sheet.columns), strict=True)
    rows = [row_of(number, cells) for number, cells in enumerate(lines, 1)]
    if len(sheet.columns) == 1:
        # Columns parted by spaces; a unit in brackets stays with its name.
        rows = [row_of(row.line, re.split(r" (?![\[(])", row.cell(0))) for row in rows]
    return [row for row in rows if row.cells]


def _is_point(row: Row) -> bool:
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in row.cells) >= 2


def _is_units(row: Row) -> bool:
    return not _is_point(row) and any(
        unit_in(f"time [{cell.strip('[]()')}]", Dimension.TIME) for cell in row.cells
    )


def _with_units(names: Row, units: Row) -> list[str]:
    pairs = zip_longest(names.cells, units.cells, fillvalue="")
    return [f"{name} [{unit.strip('[]()')}]" if unit else name for name, unit in pairs]


def _header(above: list[Row], width: int) -> list[str]:
    header = above[-1].cells if above and len(above[-1].cells) > 1 else []
    if above and _is_units(above[-1]):
        names = above[-2] if len(above) > 1 and len(above[-2].cells) > 1 else Row(0, [])
        header = _with_units(names, above[-1])
    return header + [""] * (width - len(header))


def _peak_list(rows: list[Row], time_unit: str) -> Signal:
    header, body = rows[0].cells, rows[1:]
    if body and _is_units(body[0]):
        header, body = _with_units(rows[0], body[0]), body[1:]
    totals = re.compile(r"(totals?|sum)\W*$", re.IGNORECASE)
    body = list(takewhile(lambda row: not any(map(totals.match, row.cells)), body))
    return Signal("", peaks_in(header, body, time_unit))


def _traces(header: list[str], rows: list[Row], time_unit: str) -> tuple[Signal, ...]:
    last = max(at for at, row in enumerate(rows) if _is_point(row))
    body = rows[: last + 1]
    numeric = [at for at, cell in enumerate(body[-1].cells) if _NUMBER.fullmatch(cell)]
    names = Row(0, header)
    timed = [at for at in numeric if unit_in(names.cell(at), Dimension.TIME)]
    named = [at for at in numeric if re.match(_TIME, names.cell(at), re.IGNORECASE)]
    times = [at for at in timed if at in named] or timed or named or numeric[:1]
    if len(times) > 1 or (len(numeric) > 2 and not (timed or named)):
        raise unreadable(
            "It cannot be told which column holds the times.",
            "Keep one column of times, headed 'time [min]' say, and the signals beside it.",
        )
    signals = [at for at in numeric if at not in (*times, *timed)]
    signals = [at for at in signals if not re.match(_COUNTER, names.cell(at), re.I)] or signals
    return tuple(
        Signal(names.cell(at), recording=recording_in(header, body, times[0], at, time_unit))
        for at in signals
    )
