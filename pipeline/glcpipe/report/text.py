"""Inline text. A plain string is always literal, so a user's words can never become markup."""

import re
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Span:
    text: str
    italic: bool = False
    bold: bool = False
    script: int = 0
    """-1 for a subscript, 1 for a superscript."""
    link: str = ""
    """The anchor, in the same document, that this text leads to."""


Text: TypeAlias = str | tuple[Span, ...]

_TOKEN = re.compile(r"(\{\}|\*\*|\*|_\{|\^\{|\})")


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
