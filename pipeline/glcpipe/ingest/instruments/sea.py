"""The CSV export of Surface Measurement Systems' iGC-SEA, of which one table lists injections."""

import math
import re
from itertools import takewhile

from glcpipe.ingest.instruments.columns import (
    Row,
    find_column,
    quantities_in,
    separator_after,
    split_rows,
)
from glcpipe.ingest.instruments.faults import truncated, unreadable
from glcpipe.ingest.instruments.injection import Conditions, Injection, Peak, Signal
from glcpipe.units import Dimension

MARK = re.compile(r'^ *"?(SEA Analysis Data Result|Injection Items)', re.I | re.M)

_COLUMNS = {
    "apex": (r"peak max \(time\)", Dimension.TIME),
    "moment": (r"peak com\b(?!/)", Dimension.TIME),
    "amount": (r"injected amount \[[^/]*\]", Dimension.AMOUNT),
    "temperature": ("column temperature", Dimension.TEMPERATURE),
    "drop": ("column pressure drop", Dimension.PRESSURE),
    "flow": ("exit flow rate", Dimension.STANDARD_FLOW),
}


def read_sea(text: str) -> list[Injection]:
    header, body = _injection_table(split_rows(text, separator_after("Injection Name", text)))
    probe, label = find_column(header, "solvent"), find_column(header, "injection name")
    time = find_column(header, _COLUMNS["apex"][0])
    if probe < 0 or time < 0:
        raise unreadable("'Injection Items' lacks the column 'Solvent' or 'Peak Max (Time)'.")
    if len(body[-1].cells) < min(len(row.cells) for row in body[:-1] or body):
        raise truncated(f"line {body[-1].line} breaks off")
    if not body[-1].cell(probe) and body[1:]:
        body.pop()  # a row of totals, added in a spreadsheet
    for row in body:
        if not (row.cell(probe) and row.cell(0).isdecimal()):
            raise unreadable(f"Line {row.line} is not an injection with its number and its probe.")
    values = {
        name: quantities_in(header, body, time, find_column(header, pattern), dimension).tolist()
        for name, (pattern, dimension) in _COLUMNS.items()
    }
    return [
        # The instrument calls the injected probe its solvent.
        _injection(row.cell(label), row.cell(probe), **{k: v[index] for k, v in values.items()})
        for index, row in enumerate(body)
    ]


def _injection_table(rows: list[Row]) -> tuple[list[str], list[Row]]:
    for index, row in enumerate(rows[:-2]):
        if row.cell(0).lower() == "injection items":
            body = list(takewhile(lambda below: len(below.cells) > 1, rows[index + 2 :]))
            if body:
                return rows[index + 1].cells, body
    raise truncated("it has no 'Injection Items' table")


def _injection(
    label: str,
    probe: str,
    *,
    apex: float,
    moment: float,
    amount: float,
    temperature: float,
    drop: float,
    flow: float,
) -> Injection:
    peaks = (Peak(apex, name=probe, first_moment=moment or math.nan),) if apex > 0 else ()
    conditions = Conditions(temperature, drop, flow)
    return Injection(label, (Signal("", peaks),), amount or math.nan, conditions)
