"""Findings as a table and as a section of a document."""

from collections import Counter
from collections.abc import Sequence

import pandas as pd

from glcpipe.findings import Finding, Severity
from glcpipe.report.document import Grid, Paragraph, Section
from glcpipe.report.text import Span, Text, Tone, counted, joined

_TONES: dict[Severity, Tone] = {
    Severity.ERROR: "bad",
    Severity.WARNING: "warning",
    Severity.INFO: "note",
}
_SHOWN_PER_CODE = {Severity.ERROR: 12, Severity.WARNING: 12, Severity.INFO: 3}
_COLUMNS = ("severity", "code", "file", "sheet", "cell", "message", "remedy", "solvent", "solute")


def findings_table(findings: Sequence[Finding]) -> pd.DataFrame:
    fields = [{**vars(finding), **vars(finding.place)} for finding in findings]
    rows = [[str(field[name]) for name in _COLUMNS] for field in fields]
    return pd.DataFrame(rows, columns=_COLUMNS, dtype="str")


def findings_section(findings: Sequence[Finding]) -> Section:
    """The gravest first. A code that recurs is cut short, so that it cannot hide the others."""
    if not findings:
        return Section("Findings", [Paragraph("There is nothing to report.")])
    seen: Counter[str] = Counter()
    omitted: Counter[str] = Counter()
    rows = []
    for finding in sorted(findings, key=lambda finding: list(Severity).index(finding.severity)):
        seen[finding.code] += 1
        if seen[finding.code] <= _SHOWN_PER_CODE[finding.severity]:
            rows.append(_row(finding))
        else:
            omitted[finding.code] += 1
    left_out = [f"{count:,} more of {code}" for code, count in omitted.items()]
    note = f"tables/findings.csv has {', '.join(left_out)}." if left_out else ""
    caption = f"{counted(len(findings), 'finding')}, the gravest first."
    header = ("Severity", "Code", "What was found, and what to do")
    return Section("Findings", [Grid(caption, header, rows, text_columns=3, note=note)])


def _row(finding: Finding) -> tuple[Text, ...]:
    place = str(finding.place) and (Span(f"({finding.place})", italic=True),)
    return (
        (Span(str(finding.severity), tone=_TONES[finding.severity]),),
        finding.code,
        joined([finding.message, finding.remedy, place]),
    )
