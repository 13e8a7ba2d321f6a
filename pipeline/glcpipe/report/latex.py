"""The journal tables as a LaTeX file that compiles as it is, with any engine."""

import re
import unicodedata
from collections.abc import Sequence

from glcpipe.report.document import Grid
from glcpipe.report.layout import number_columns
from glcpipe.report.numbers import SUPERSCRIPTS
from glcpipe.report.text import Span, Text, joined, printable, spans_of

_GREEK = {
    letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
_GREEK |= {letter: _GREEK[letter.lower()].capitalize() for letter in "ΓΔΘΛΞΠΣΦΨΩ"}
_SYMBOLS = {
    "∞": "infty",
    "µ": "mu",
    "†": "dagger",
    "‡": "ddagger",
    "±": "pm",
    "×": "times",
    "·": "cdot",
    "≤": "leq",
    "≥": "geq",
}
_REPLACEMENTS = {
    **{letter: rf"\{letter}" for letter in "&%$#_{}"},
    **{letter: rf"\ensuremath{{\{name}}}" for letter, name in (_GREEK | _SYMBOLS).items()},
    # Braces keep these from joining a neighbour, or from being an option of the \\ before them.
    **{letter: f"{{{letter}}}" for letter in "[]*`"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "−": r"\ensuremath{-}",
    "′": r"\ensuremath{'}",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "\N{NO-BREAK SPACE}": "~",
}
_SCRIPTS = re.compile(f"([{SUPERSCRIPTS}]+)|([₀-₉]+)|(.)")
_ROWS_ON_A_PAGE = 40
_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=18mm]{geometry}
\usepackage{longtable}
\setlength{\LTcapwidth}{\textwidth}
\setlength{\belowcaptionskip}{5pt}
\renewcommand{\arraystretch}{1.1}
\begin{document}"""


def latex_of(grids: Sequence[Grid], banner: str) -> bytes:
    tables = [_table(grid, banner) for grid in grids]
    return "\n\n".join([_PREAMBLE, *tables, "\\end{document}\n"]).encode()


def _table(grid: Grid, banner: str) -> str:
    caption = rf"\caption{{{_inline(joined([banner, grid.caption], '. '))}}}"
    columns = "".join("r" if is_number else "l" for is_number in number_columns(grid))
    header, *rows = (" & ".join(map(_inline, row)) + r" \\" for row in (grid.header, *grid.rows))
    head, body = [r"\hline", header, r"\hline"], [*rows, r"\hline"]
    note = rf"\par\smallskip\noindent\parbox{{\linewidth}}{{\footnotesize {_inline(grid.note)}}}"
    if len(rows) > _ROWS_ON_A_PAGE:
        start = [rf"\begin{{longtable}}{{{columns}}}", rf"{caption} \\", *head, r"\endfirsthead"]
        lines = [r"\clearpage", *start, *head, r"\endhead", *body, r"\end{longtable}", note]
    else:
        start = [r"\begin{table}[!htbp]", caption, r"\centering\small"]
        tabular = [rf"\begin{{tabular}}{{{columns}}}", *head, *body, r"\end{tabular}"]
        lines = [*start, *tabular, note, r"\end{table}"]
    return "\n".join(lines)


def _inline(text: Text) -> str:
    return "".join(map(_span, spans_of(text)))


def _span(span: Span) -> str:
    commands = {
        "textit": span.italic,
        "textbf": span.bold,
        "textsuperscript": span.script > 0,
        "textsubscript": span.script < 0,
    }
    words = _escaped(unicodedata.normalize("NFC", printable(span.text)))
    for command in filter(commands.get, commands):
        words = rf"\{command}{{{words}}}"
    return words


def _escaped(words: str) -> str:
    def replacement(match: re.Match[str]) -> str:
        raised, lowered, letter = match.groups()
        if letter is None:
            digits = _escaped(unicodedata.normalize("NFKC", raised or lowered))
            return rf"\text{'super' if raised else 'sub'}script{{{digits}}}"
        # pdfLaTeX stops at a letter that it has no font for.
        known = letter if letter <= "ž" else f"{{[}}U+{ord(letter):04X}{{]}}"
        return _REPLACEMENTS.get(letter, known)

    return _SCRIPTS.sub(replacement, words)
