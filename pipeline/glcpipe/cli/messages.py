"""Findings as the terminal shows them."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import click

from glcpipe.findings import Finding, Severity

if TYPE_CHECKING:
    from glcpipe.results import Results

_COLOURS = {Severity.ERROR: "red", Severity.WARNING: "yellow"}


def show_findings(findings: Iterable[Finding]) -> None:
    """Print warnings, then errors, so that what stopped the run is nearest the prompt."""
    listed = list(findings)
    for severity in (Severity.WARNING, Severity.ERROR):
        for finding in listed:
            if finding.severity is severity:
                tag = click.style(f"{severity} [{finding.code}]", fg=_COLOURS[severity])
                click.echo(f"{tag} {finding}", err=True)


def summary(results: "Results") -> str:
    counts = results.tables["report_card"]["status"].value_counts()
    verdict = ", ".join(f"{status}: {count}" for status, count in counts.items())
    label = " (simulated data)" if results.settings.simulated else ""
    return f"{results.name}{label}. Injections: {len(results.injections)}. Systems {verdict}."
