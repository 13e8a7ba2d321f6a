"""`glc check`"""

from pathlib import Path
from typing import Any

import click

import glcpipe
from glcpipe.cli.messages import show_findings, summary
from glcpipe.cli.study_options import chosen, progress_line, study_options


@click.command("check")
@study_options
def command(study: tuple[Path, ...], **options: Any) -> None:
    """Read and validate a study; write nothing.

    STUDY is one workbook, one flat table, several files, or a folder of them.
    """
    with progress_line() as progress:
        results = glcpipe.run(study, progress=progress, **chosen(options))
    for name, cas, meaning in results.tables["compounds"][
        ["name", "cas", "resolved_name"]
    ].to_numpy():
        click.echo(f"{name} = {meaning or 'your own definition'} {cas and f'({cas})'}".strip())
    show_findings(results.findings)
    click.echo(summary(results))
