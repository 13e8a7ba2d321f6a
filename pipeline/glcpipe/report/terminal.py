"""The tables of a document's first section, for a terminal."""

import shutil
import textwrap

from glcpipe.report.document import Document, Grid, walk
from glcpipe.report.layout import number_columns
from glcpipe.report.text import Text, printable, spans_of

_GAP = "  "


def terminal_text(document: Document) -> str:
    """Cells are never cut or wrapped, so that every digit survives a pipe."""
    grids = [block for block in walk(document.sections[:1]) if isinstance(block, Grid)]
    return "\n\n".join(filter(None, [document.banner, *map(_table, grids)]))


def _table(grid: Grid) -> str:
    rows = [[_flat(cell) for cell in row] for row in (grid.header, *grid.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    columns = list(zip(widths, number_columns(grid), strict=True))
    lines = [
        _GAP.join(
            cell.rjust(width) if is_number else cell.ljust(width)
            for cell, (width, is_number) in zip(row, columns, strict=True)
        ).rstrip()
        for row in rows
    ]
    width = min(shutil.get_terminal_size().columns, 100)
    caption, note = (textwrap.wrap(_flat(text), width) for text in (grid.caption, grid.note))
    return "\n".join([*caption, *lines, *note])


def _flat(text: Text) -> str:
    marks = {-1: "_", 0: "", 1: "^"}
    parts = (marks[span.script] * (span.text != "∞") + span.text for span in spans_of(text))
    return printable("".join(parts))
