"""Findings as the terminal shows them."""

from collections.abc import Iterable

import click

from glcpipe.findings import Finding, Severity

_COLOURS = {Severity.ERROR: "red", Severity.WARNING: "yellow"}


def show_findings(findings: Iterable[Finding]) -> None:
    """Print warnings, then errors, so that what stopped the run is nearest the prompt."""
    listed = list(findings)
    for severity in (Severity.WARNING, Severity.ERROR):
        for finding in listed:
            if finding.severity is severity:
                tag = click.style(f"{severity} [{finding.code}]", fg=_COLOURS[severity])
                click.echo(f"{tag} {finding}", err=True)
