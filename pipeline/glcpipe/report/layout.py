"""Decisions of layout that every format shares."""

import re

from glcpipe.report.document import Grid
from glcpipe.report.text import plain

_NUMBER = re.compile(r"[(<>≈≤≥±+−\- ]*[\d∞]|–?$")
_LONGEST_NUMBER = 30


def number_columns(grid: Grid) -> list[bool]:
    """Which columns are set flush right: those after the leading words that do hold numbers."""

    def holds_numbers(column: int) -> bool:
        cells = [plain(row[column]) for row in grid.rows]
        words = sum(not _NUMBER.match(cell) for cell in cells)
        return 2 * words <= len(cells) and all(len(cell) <= _LONGEST_NUMBER for cell in cells)

    return [
        column >= grid.text_columns and holds_numbers(column) for column in range(len(grid.header))
    ]
