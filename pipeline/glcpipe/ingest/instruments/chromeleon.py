"""Chromeleon's text export of one channel."""

import re

from glcpipe.ingest.instruments.columns import recording_in, separator_after, split_rows, value_of
from glcpipe.ingest.instruments.faults import truncated
from glcpipe.ingest.instruments.injection import Injection, Signal

MARK = re.compile(r'^ *"?(Chromatogram Data|Raw Data|Injection) Information:', re.I | re.M)
_DATA = ("chromatogram data:", "raw data:")


def read_chromeleon(text: str, time_unit: str) -> list[Injection]:
    rows = split_rows(text, separator_after("Data Points|Channel", text))
    at = next((i for i, row in enumerate(rows) if row.cell(0).lower() in _DATA), len(rows))
    details, body = rows[:at], rows[at + 2 :]
    if not body:
        raise truncated("it ends before the chromatogram's data")
    announced = re.sub(r"\D", "", value_of(details, "Data Points"))
    if announced and len(body) != int(announced):
        raise truncated(f"it announces {announced} points and has {len(body)}")
    header = rows[at + 1].cells
    recording = recording_in(header, body, 0, len(header) - 1, time_unit)
    sample = value_of(details, "Injection") or value_of(details, "Sample")
    return [Injection(sample, (Signal(value_of(details, "Channel"), recording=recording),))]
