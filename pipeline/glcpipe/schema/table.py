"""A table that was read: SI values that remember the cells they came from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import pyarrow as pa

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

    def letter(self, name: str) -> str:
        """A field's column, or the first column if the sheet has no such field."""
        return self.letters.get(name) or next(iter(self.letters.values()), "")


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
        letter = block.letter(name)
        in_row = letter and f"{letter}{self.data.at[row, 'line']}"
        return Place(block.file, block.sheet, block.cells.get(name, in_row))

    def places(self, rows: np.ndarray, name: str) -> dict[str, pd.Series]:
        """`place` for many rows at once, as the columns file, sheet and cell."""
        at = self.data.index.get_indexer(rows)
        numbers, lines = self.data["block"].to_numpy()[at], self.data["line"].to_numpy()[at]

        def of_block(words: list[str]) -> pd.Series:
            return pd.Series(pd.array(words, dtype="str").take(numbers))

        letters = of_block([block.letter(name) for block in self.blocks])
        fixed = of_block([block.cells.get(name, "") for block in self.blocks])
        in_row = letters + pd.Series(pa.array(lines).cast(pa.string()), dtype="str")
        return {
            "file": of_block([block.file for block in self.blocks]),
            "sheet": of_block([block.sheet for block in self.blocks]),
            "cell": in_row.where((fixed == "") & (letters != ""), fixed),
        }

    def has_column(self, row: int, name: str) -> bool:
        block = self.blocks[self.data.at[row, "block"]]
        return name in block.letters or name in block.cells

    def filled(self, name: str) -> pd.Series:
        """Where the user wrote something in a field, readable or not."""
        column = self.data[name]
        written = column.notna() if self.spec[name].kind is Kind.NUMBER else column != ""
        unreadable = [row for row, other in self.unreadable if other == name]
        return written | column.index.isin(unreadable) if unreadable else written

    def without(self, rows: Iterable[int]) -> "Table":
        return replace(self, data=self.data.drop(index=list(rows)))
