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
_WRAPS_FROM = 34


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
    """Chooses the type size, and which columns wrap, without Typst having to try them out."""
    columns = [
        [_words(row[at]) for row in grid["rows"]] or [""] for at in range(len(grid["header"]))
    ]
    lengths = [max(map(len, column)) for column in columns]
    heads = [max(map(len, _words(head).split(" "))) for head in grid["header"]]
    least = sum(max(min(n, _WRAPS_FROM - 12), head) for n, head in zip(lengths, heads, strict=True))
    room = _PAGE_WIDTH - _CELL_PADDING * len(columns)
    return {
        **grid,
        "size": next((size for size in _SIZES if least * size * _CHARACTER <= room), _SIZES[-1]),
        "shares": [length**0.7 if length > _WRAPS_FROM else 0 for length in lengths],
        "rows": [[_breakable(cell) for cell in row] for row in grid["rows"]],
    }


def _words(text: str | list[Node]) -> str:
    return text if isinstance(text, str) else "".join(span["text"] for span in text)


def _breakable(text: str | list[Node]) -> str | list[Node]:
    """A systematic name or a hash can be wider than its column."""
    if isinstance(text, str):
        return _LONG_WORD.sub("\\g<0>\u200b", text)
    return [{**span, "text": _breakable(span["text"])} for span in text]
