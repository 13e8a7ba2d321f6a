"""Inline text. A plain string is always literal, so a user's words can never become markup."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

Tone: TypeAlias = Literal["good", "note", "warning", "bad"]


@dataclass(frozen=True)
class Span:
    text: str
    italic: bool = False
    bold: bool = False
    script: int = 0
    """-1 for a subscript, 1 for a superscript."""
    link: str = ""
    """The anchor, in the same document, that this text leads to."""
    tone: Tone | None = None
    """Colours a verdict. The words must say it too."""


Text: TypeAlias = str | tuple[Span, ...]

_TOKEN = re.compile(r"(\{\}|\*\*|\*|_\{|\^\{|\})")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def rich(template: str, *values: Text) -> tuple[Span, ...]:
    """Our own markup, with literal `values` in the place of each `{}`.

    The markup is `*italic*`, `**bold**`, `_{subscript}` and `^{superscript}`.

    >>> plain(rich("*V*_{g} of {}", "*x*"))
    'Vg of *x*'
    """
    spans: list[Span] = []
    remaining = iter(values)
    italic, bold, script = False, False, 0
    for token in filter(None, _TOKEN.split(template)):
        if token == "*":
            italic = not italic
        elif token == "**":
            bold = not bold
        elif token in ("_{", "^{", "}"):
            script = {"_{": -1, "^{": 1, "}": 0}[token]
        else:
            value = next(remaining) if token == "{}" else token
            spans += [Span(value, italic, bold, script)] if isinstance(value, str) else value
    return tuple(spans)


def plain(text: Text) -> str:
    return text if isinstance(text, str) else "".join(span.text for span in text)


def spans_of(text: Text) -> tuple[Span, ...]:
    return (Span(text),) if isinstance(text, str) else text


def joined(parts: Iterable[Text], separator: str = " ") -> tuple[Span, ...]:
    """The parts that are not empty, one after another.

    >>> plain(joined(["a", "", rich("*b*")], ", "))
    'a, b'
    """
    spans = [span for part in parts if part for span in (Span(separator), *spans_of(part))]
    return tuple(spans[1:])


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "run"), counted(1200, "run")
    ('1 run', '1,200 runs')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: Sequence[str], most: int = 6) -> str:
    """
    >>> listed(["a", "b", "c"]), listed(["a", "b", "c"], most=2)
    ('a, b and c', 'a, b and 1 more')
    """
    shown = [*words[:most], f"{len(words) - most:,} more"] if len(words) > most else words
    return " and ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))


def printable(words: str) -> str:
    """On one line, without the control characters that XML, LaTeX and terminals cannot take."""
    return _UNPRINTABLE.sub(" ", words)


def slug(words: str) -> str:
    """A stem that is safe in a file name on any system.

    >>> slug("../γ of Éther <b>")
    'of-ether-b'
    """
    letters = unicodedata.normalize("NFKD", words).encode("ascii", "ignore").decode().lower()
    return "-".join(re.findall(r"[a-z0-9_]+", letters))[:60].rstrip("-") or "unnamed"
