"""`glc template`"""

from pathlib import Path

import click


@click.command("template")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
def command(file: Path, force: bool) -> None:
    """Write a blank workbook to fill in. FILE ends in .xlsx."""
    if file.suffix.lower() != ".xlsx":
        raise click.BadParameter("The name must end in .xlsx.", param_hint="FILE")
    if file.exists() and not force:
        raise click.UsageError(f"{file} exists. Choose another name, or add --force.")
    from glcpipe.ingest import write_template

    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        write_template(file)
    except OSError as error:
        raise click.FileError(str(file), error.strerror) from error
    click.echo(f"Wrote {file}. Its first sheet says what to fill in.")
