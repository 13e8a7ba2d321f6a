"""One table as it stands in a sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from glcpipe.ingest.headers import Heading
from glcpipe.ingest.sheet import Sheet
from glcpipe.schema.declaration import TableSpec

NUMERIC = r"^[-+]?[\d.,: ]*\d([eE][-+]?\d+)?$"


@dataclass(frozen=True)
class Region:
    """One header and the rows under it. Positions are the sheet's, from 0."""

    sheet: Sheet
    spec: TableSpec
    header_row: int
    headers: Sequence[str]
    headings: Mapping[int, Heading]
    solutes: Mapping[int, tuple[str, int, int]]
    """For a column of times headed by its solute: the name, and the row and column it stands in."""
    start: int
    end: int = 0
    temperatures: Mapping[int, float] = field(default_factory=dict)
    """For a column of results headed by its temperature: that, in kelvin."""

    @property
    def names(self) -> set[str]:
        return {each.field.name for each in self.headings.values()}
