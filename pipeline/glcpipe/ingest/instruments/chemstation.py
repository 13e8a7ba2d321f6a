"""Agilent ChemStation: Report.TXT, the CSV report set, and the MSD's RESULTS.CSV."""

import re
from collections.abc import Callable
from itertools import pairwise, takewhile

from glcpipe.ingest.instruments.columns import Row, peaks_in, separator_after, split_rows, value_of
from glcpipe.ingest.instruments.faults import truncated, unreadable
from glcpipe.ingest.instruments.injection import Injection, Peak, Signal

TEXT_MARK = re.compile(r"^\s*Data File .*\.D\s*$|^\s*Sorted By\s+:", re.I | re.M)
CSV_MARK = re.compile(r'^"?Number of Signals"?[,;\t]', re.I | re.M)
MSD_MARK = re.compile(r"\A\s*\[contents\]", re.I)

_END = "*** End of Report ***"
_RULER = re.compile(r"\s*-+(\|-*)+\s*")
_SIGNAL = re.compile(r"\s*Signal (\d+)\s*: ?(.*)")


def read_text_report(text: str) -> list[Injection]:
    *reports, rest = text.split(_END)
    if not reports or any(map(_RULER.fullmatch, rest.splitlines())):
        raise truncated(f"the report lacks its last line, '{_END}'")
    injections, first = [], 1
    for report in reports:
        sample = re.search(r"^\s*Sample Name:(.*)", report, re.M)
        injections.append(Injection(sample[1].strip() if sample else "", _signals(report, first)))
        first += report.count("\n")
    return injections


def _signals(report: str, first_line: int) -> tuple[Signal, ...]:
    """Each signal's first table. Later ones repeat its peaks, or sum them."""
    lines = report.splitlines()
    names: dict[str, str] = {}
    tables: dict[str, tuple[Peak, ...]] = {}
    current = "1"
    for index, line in enumerate(lines):
        if match := _SIGNAL.match(line):
            current = match[1]
            names.setdefault(current, match[2].strip(" ,"))
        elif "Summed Peaks Report" in line or "Calibration Table" in line:
            break
        elif _RULER.fullmatch(line) and re.search(r"Ret\.?Time", lines[index - 2]):
            for number, peaks in _table(lines, index, first_line, current).items():
                tables.setdefault(number, peaks)
    return tuple(Signal(names.get(number, number), tables[number]) for number in sorted(tables))


def _table(lines: list[str], ruler: int, offset: int, signal: str) -> dict[str, tuple[Peak, ...]]:
    """The peaks under a ruler, by signal: a report sorted by time has a column for that."""
    edges = [0, *(bar.end() for bar in re.finditer(r"\|", lines[ruler])), None]

    def cut(line: str) -> list[str]:
        return [line[start:stop].strip() for start, stop in pairwise(edges)]

    header = [
        " ".join(pair).strip() for pair in zip(*map(cut, lines[ruler - 2 : ruler]), strict=True)
    ]
    below = takewhile(
        lambda line: not re.match(r"\s*(Totals|Signal \d|=====)", line), lines[ruler + 1 :]
    )
    # A page break puts blank lines and a page header in the middle of a table.
    rows = [
        Row(ruler + 1 + offset + count, cut(line))
        for count, line in enumerate(below)
        if re.match(r"\s*(\d+\s+)?\d+[.,]\d+\s", line)
    ]
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.cell(header.index("Sig")) if "Sig" in header else signal, []).append(
            row
        )
    return {number: peaks_in(header, group, "") for number, group in groups.items()}


def read_csv_report(text: str, text_of: Callable[[str], str], time_unit: str) -> list[Injection]:
    """Report00.CSV names the signals and the columns; REPORT01.CSV and on hold bare rows."""
    separator = separator_after("Number of Signals", text)
    rows = split_rows(text, separator)
    header = [
        f"{row.cell(1)} [{row.cell(2)}]" if row.cell(2) else row.cell(1)
        for row in rows
        if re.fullmatch(r"Column \d+", row.cell(0))
    ]
    if not header:
        raise truncated("it does not list the report's columns")
    signals = []
    for row in rows:
        if match := re.fullmatch(r"Signal (\d+)", row.cell(0)):
            body = split_rows(text_of(f"{int(match[1]):02}"), separator)
            if any(len(peak.cells) > len(header) for peak in body):
                raise unreadable(f"The rows of signal {match[1]} do not fit the listed columns.")
            signals.append(Signal(row.cell(1).strip(" ,"), peaks_in(header, body, time_unit)))
    return [Injection(value_of(rows, "Sample Name"), tuple(signals))]


def read_msd_results(text: str) -> list[Injection]:
    """Sections named `[INT signal]`. Their times name no unit, and are always minutes."""
    rows = split_rows(text, separator_after("Header=", text))
    signals = []
    for index, row in enumerate(rows):
        if row.cell(0).startswith("[INT "):
            section = list(takewhile(lambda r: not r.cell(0).startswith("["), rows[index + 1 :]))
            header = next((r.cells for r in section if r.cell(0) == "Header="), [])
            body = [r for r in section if re.fullmatch(r"\d+=", r.cell(0))]
            if any(len(peak.cells) < len(header) for peak in body):
                raise truncated("a row of its peak table breaks off")
            signals.append(Signal(row.cell(0)[5:].rstrip("]"), peaks_in(header, body, "min")))
    return [Injection("", tuple(signals))]
