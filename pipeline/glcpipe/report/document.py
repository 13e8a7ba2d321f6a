"""The document model. Sections are built from these blocks and know nothing of HTML or PDF."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from numpy.typing import ArrayLike

from glcpipe.report.text import Text


@dataclass(frozen=True)
class Paragraph:
    text: Text


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]
    numbered: bool = False


@dataclass(frozen=True)
class Equation:
    text: Text
    label: str = ""


@dataclass(frozen=True)
class Callout:
    tone: Literal["good", "note", "warning", "bad"]
    title: Text
    text: Text = ""


@dataclass(frozen=True)
class Grid:
    """A table whose cells are already formatted."""

    caption: Text
    header: Sequence[Text]
    rows: Sequence[Sequence[Text]]
    text_columns: int = 1
    """How many leading columns hold words; the rest hold numbers."""
    note: Text = ""


@dataclass(frozen=True)
class Trace:
    """Traces of one label share a colour and a legend entry, such as points and their fit."""

    label: str
    x: ArrayLike
    y: ArrayLike
    style: Literal["points", "line", "dashed", "guide", "bars"] = "points"
    y_error: ArrayLike | None = None


@dataclass(frozen=True)
class Panel:
    x_label: Text
    y_label: Text
    traces: Sequence[Trace]
    title: str = ""
    log_x: bool = False
    log_y: bool = False


@dataclass(frozen=True)
class Chart:
    name: str
    """The stem of its files in `figures/`."""
    caption: Text
    panels: Sequence[Panel]


@dataclass(frozen=True)
class Section:
    title: Text
    blocks: Sequence["Block"]


Block: TypeAlias = Paragraph | Bullets | Equation | Callout | Grid | Chart | Section


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: Text
    sections: Sequence[Section]
    banner: str = ""
    """Shown on every page and figure, such as the label of simulated data."""
