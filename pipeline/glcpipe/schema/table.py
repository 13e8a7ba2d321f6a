"""A table that was read: SI values that remember the cells they came from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from glcpipe.findings import Place
from glcpipe.schema.declaration import Kind, TableSpec


@dataclass(frozen=True)
class Block:
    """A stretch of one sheet whose rows share a layout."""

    file: str
    sheet: str
    header_line: int
    letters: Mapping[str, str]
    """The column letter of each field that the sheet has."""
    cells: Mapping[str, str] = field(default_factory=dict)
    """The cell of each field that is written once for all rows, such as a solute in a header."""


@dataclass(frozen=True)
class Table:
    """`data` has a column for every declared field, and two that locate each row.

    `block` indexes `blocks`, and `line` is the row's number in its sheet, from 1. A row keeps its
    index label when other rows are set aside.
    """

    spec: TableSpec
    data: pd.DataFrame
    blocks: tuple[Block, ...] = ()
    unreadable: frozenset[tuple[int, str]] = frozenset()
    """(row, field) of cells that are blank in `data` because the reader reported them."""

    @classmethod
    def of(cls, spec: TableSpec, rows: Iterable[Mapping[str, object]] = ()) -> "Table":
        """A table of SI values that came from no file."""
        given = list(rows)
        columns = {
            declared.name: pd.Series([row.get(declared.name) for row in given], dtype="float64")
            if declared.kind is Kind.NUMBER
            else pd.Series([row.get(declared.name, "") for row in given], dtype="str")
            for declared in spec.fields
        }
        data = pd.DataFrame(columns).assign(block=0, line=np.arange(len(given)) + 2)
        return cls(spec, data, (Block("", spec.name, 1, {}),) if given else ())

    def __len__(self) -> int:
        return len(self.data)

    def place(self, row: int, name: str) -> Place:
        """The cell of a field; the row's first cell if the sheet has no such column."""
        block = self.blocks[self.data.at[row, "block"]]
        letter = block.letters.get(name) or next(iter(block.letters.values()), "")
        in_row = letter and f"{letter}{self.data.at[row, 'line']}"
        return Place(block.file, block.sheet, block.cells.get(name, in_row))

    def has_column(self, row: int, name: str) -> bool:
        block = self.blocks[self.data.at[row, "block"]]
        return name in block.letters or name in block.cells

    def without(self, rows: Iterable[int]) -> "Table":
        return replace(self, data=self.data.drop(index=list(rows)))
