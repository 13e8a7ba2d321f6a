"""The report as a PDF."""

import json
import re

from glcpipe.report.layout import Node
from glcpipe.report.typesetting import typeset

# The template's measure, and the mean width of a character over the type size.
_PAGE_WIDTH, _CHARACTER, _CELL_PADDING = 481.0, 0.5, 8.0
_SIZES = (9.0, 8.0, 7.0, 6.0)
_LONGEST_WORD = 28
_LONG_WORD = re.compile(rf"[^\s\u200b]{{{_LONGEST_WORD}}}(?=\S{{4}})")
# In characters.
_WRAPS_FROM, _WRAPPED, _LINE = 34, 22, 90
_LINES_KEPT_TOGETHER = 16
_STRETCHED = (0.45, 1.05)
"""A table that needs this part of the page's width is given all of it."""


def pdf_of(layout: Node) -> bytes:
    return typeset(
        json.dumps({**layout, "blocks": _for_paper(layout["blocks"])}, ensure_ascii=False)
    )


def _for_paper(blocks: list[Node]) -> list[Node]:
    def fitted(block: Node) -> Node:
        if block["kind"] == "section":
            return {**block, "blocks": _for_paper(block["blocks"])}
        return _fitted_grid(block) if block["kind"] == "grid" else block

    return [fitted(block) for block in blocks if not block.get("screen_only")]


def _fitted_grid(grid: Node) -> Node:
    """Chooses the type size and the columns' widths, without Typst having to try them out."""
    rows = [[_words(cell) for cell in row] for row in grid["rows"]]
    heads = [_words(head) for head in grid["header"]]
    lengths = [max((len(row[at]) for row in rows), default=0) for at in range(len(heads))]
    least = sum(
        max(min(length, _WRAPPED), *map(len, head.split(" ")))
        for length, head in zip(lengths, heads, strict=True)
    )
    room = (_PAGE_WIDTH - _CELL_PADDING * len(heads)) / _CHARACTER
    size = next((size for size in _SIZES if least * size <= room), _SIZES[-1])
    lines = sum(1 + sum(map(len, row)) // _LINE for row in rows)
    return {
        **grid,
        "size": size,
        "shares": _shares(lengths, heads, room / size),
        "breakable": lines > _LINES_KEPT_TOGETHER,
        "rows": [[_breakable(cell) for cell in row] for row in grid["rows"]],
    }


def _shares(lengths: list[int], heads: list[str], room: float) -> list[float]:
    """Of the page's width, which holds `room` characters. Zero is as wide as the column needs."""
    needed = [max(length, len(head)) for length, head in zip(lengths, heads, strict=True)]
    if _STRETCHED[0] < sum(needed) / room < _STRETCHED[1]:
        return [length + 4 for length in needed]
    return [length**0.7 if length > _WRAPS_FROM else 0 for length in lengths]


def _words(text: str | list[Node]) -> str:
    return text if isinstance(text, str) else "".join(span["text"] for span in text)


def _breakable(text: str | list[Node]) -> str | list[Node]:
    """A systematic name or a hash can be wider than its column."""
    if isinstance(text, str):
        return _LONG_WORD.sub("\\g<0>\u200b", text)
    return [{**span, "text": _breakable(span["text"])} for span in text]
