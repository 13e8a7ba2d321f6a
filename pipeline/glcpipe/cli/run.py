"""`glc run`"""

import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import click

import glcpipe
from glcpipe.cli.messages import show_findings, summary
from glcpipe.cli.second_core import validating_on_second_core
from glcpipe.cli.study_options import chosen, progress_line, study_options


@click.command("run")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    required=True,
    help="The output folder.",
)
@click.option("--tables-only", is_flag=True, help="Skip figures and documents.")
@study_options
def command(study: tuple[Path, ...], out: Path, tables_only: bool, **options: Any) -> None:
    """Reduce a study and write its report.

    STUDY is one workbook, one flat table, several files, or a folder of them.
    """
    # It pays only while the library is still to be loaded, and there is other loading to do.
    overlap = not tables_only and "great_expectations" not in sys.modules
    with validating_on_second_core() if overlap else nullcontext(), progress_line() as progress:
        results = glcpipe.run(
            study, out, tables_only=tables_only, progress=progress, **chosen(options)
        )
    show_findings(results.findings)
    click.echo(summary(results))
    click.echo(f"Tables: {out / 'tables'}" if tables_only else f"Report: {out / 'report.html'}")
