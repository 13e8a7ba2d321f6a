"""One column of a region, from texts to values."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from glcpipe.findings import Finding, Severity
from glcpipe.ingest.headers import CLOCK_UNITS, Heading, fits, key
from glcpipe.ingest.numbers import (
    NOT_MEASURED,
    PLAIN_NUMBER,
    BadNumber,
    Convention,
    is_clock,
    parse_clock,
    parse_number,
)
from glcpipe.ingest.sheet import UNCALCULATED, Sheet, filled, matching
from glcpipe.schema.declaration import Field, Kind
from glcpipe.units import Dimension, UnitError, conversion

_SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|[A-Z/0]{3,}[!?]|#+)|Err:\d+")
_THREE_DECIMALS = r"^[-+]?[1-9]\d{0,2}\.\d{3}$"
_DATE = re.compile(r"(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})")
_NOT_EXCLUDED = (
    "no",
    "n",
    "false",
    "0",
    "0.0",
    "keep",
    "include",
    "ok",
    "nein",
    "non",
    "falsch",
    "faux",
)
_MOST_CELLS_LISTED = 100
_SHORT_TIMES = ("retention_time", "dead_time")


@dataclass(frozen=True)
class Column:
    """The chosen rows of one sheet column."""

    sheet: Sheet
    position: int
    header_row: int
    heading: Heading
    rows: np.ndarray
    texts: pa.Array

    @property
    def typed(self) -> np.ndarray:
        return (
            self.sheet.typed[self.position][self.rows]
            if self.sheet.typed
            else np.zeros(len(self.rows), bool)
        )

    def telling_texts(self) -> Iterator[str]:
        """Enough of the texts to show which decimal mark the column uses."""
        texts = self.texts.filter(~self.typed)
        plain = matching(texts, PLAIN_NUMBER)
        yield from pc.unique(texts.filter(~plain)).to_pylist()
        pointed = plain & matching(texts, r"\.") & ~matching(texts, _THREE_DECIMALS)
        if pointed.any():
            yield texts[int(pointed.argmax())].as_py()


@dataclass(frozen=True)
class Values:
    values: "np.ndarray | pd.api.extensions.ExtensionArray"
    unreadable: np.ndarray
    findings: list[Finding]


def read_column(column: Column, convention: Convention) -> Values:
    declared = column.heading.field
    if declared.kind is Kind.NUMBER:
        return _numbers(column, convention)
    encoded = column.texts.dictionary_encode()
    # A workbook's own numbers are written with a point, whatever its text cells use.
    own = Convention() if column.typed.any() else convention
    words, faults = _each(
        encoded.dictionary.to_pylist(), lambda text: _word(text, column.heading, own), ""
    )
    codes = encoded.indices.to_numpy()
    unreadable = np.isin(codes, list(faults))
    findings = _cell_errors(column, np.flatnonzero(unreadable), codes[unreadable], faults)
    return Values(pd.array(words, dtype="str").take(codes), unreadable, findings)


def _each(
    texts: list[str], parse: Callable[[str], object], blank: object
) -> tuple[list[object], dict[int, BadNumber]]:
    values, faults = [], {}
    for position, text in enumerate(texts):
        try:
            _refuse_error(text)
            values.append(blank if not text or text.casefold() in NOT_MEASURED else parse(text))
        except BadNumber as fault:
            values.append(blank)
            faults[position] = fault
    return values, faults


def _refuse_error(text: str) -> None:
    if text == UNCALCULATED:
        message = "This formula has no stored value."
        raise BadNumber(
            message,
            "Open the workbook in a spreadsheet program and save it.",
            "formula-without-value",
        )
    if _SPREADSHEET_ERROR.fullmatch(text):
        raise BadNumber(
            f"The cell holds the error {text}.",
            "Mend its formula, or clear it.",
            "spreadsheet-error",
        )


def _numbers(column: Column, convention: Convention) -> Values:
    found, texts = column.heading, column.texts
    values, plain = np.full(len(texts), np.nan), matching(texts, PLAIN_NUMBER)
    has_unit = found.fits and found.unit.casefold() not in CLOCK_UNITS
    if convention.point != "decimal":
        plain &= column.typed | ~matching(texts, _THREE_DECIMALS)
    if has_unit:
        to_si = conversion(found.unit, found.field.dimension)
        with np.errstate(over="ignore"):
            values[plain] = (
                texts.filter(plain).cast(pa.float64()).to_numpy() * to_si.scale + to_si.offset
            )
    odd = np.flatnonzero(filled(texts) & ~np.isfinite(values))
    encoded = texts.take(odd).dictionary_encode()
    distinct = encoded.dictionary.to_pylist()
    padded = _all_whole_minutes(distinct)
    parsed, faults = _each(distinct, lambda text: _number(text, found, convention, padded), np.nan)
    codes = encoded.indices.to_numpy()
    values[odd] = np.array(parsed, dtype=float)[codes]

    unreadable = np.zeros(len(texts), dtype=bool)
    unreadable[odd] = np.isin(codes, list(faults))
    of_header = {
        code: fault
        for code, fault in faults.items()
        if fault.code in ("missing-unit", "wrong-unit")
    }
    own = np.isin(codes, list(faults.keys() - of_header.keys()))
    findings = _cell_errors(column, odd[own], codes[own], faults)
    for fault in islice(of_header.values(), 1):
        place = column.sheet.place(column.header_row, column.position)
        findings.append(Finding(Severity.ERROR, fault.code, fault.message, fault.remedy, place))
    return Values(values, unreadable, findings)


def _all_whole_minutes(texts: list[str]) -> bool:
    """Whether the clock times all end in :00, as when a spreadsheet pads 1:36 to 1:36:00."""
    return all(re.fullmatch(r"\d+:\d+:00(\.0+)?", text) for text in texts if is_clock(text))


def _number(text: str, found: Heading, convention: Convention, padded: bool) -> float:
    declared = found.field
    if declared.dimension is Dimension.TIME and is_clock(text):
        usual = (
            3600
            if found.unit.casefold() in ("h", "hr")
            else 60
            if declared.name in _SHORT_TIMES
            else 0
        )
        if CLOCK_UNITS.get(found.unit.casefold()) == 0 and text.count(":") == 2:
            return parse_clock(text, 0)
        return parse_clock(text, CLOCK_UNITS.get(found.unit.casefold()) or usual, padded=padded)
    number, own_unit = parse_number(text, convention)
    if not own_unit and found.unit.casefold() in CLOCK_UNITS:
        raise BadNumber(
            f"'{text}' is not a time in {found.unit}.", "Write it with a colon, as text."
        )
    try:
        unit = own_unit or found.unit
        if unit == "%" and not fits(unit, declared):
            raise UnitError("a percentage cannot be used.")
        to_si = conversion(unit, declared.dimension)
    except UnitError as error:
        example = f"Write the header like '{declared.label} [{declared.unit or '-'}]'."
        if own_unit:
            remedy = "Write one number, and put remarks in another column."
            raise BadNumber(f"'{text}' is not a number of {declared.label}.", remedy) from error
        if found.unit:
            raise BadNumber(
                f"In the {declared.label} column, {error}", example, "wrong-unit"
            ) from error
        message = f"The {declared.label} column has no unit, and none is ever guessed."
        raise BadNumber(message, example, "missing-unit") from error
    if not np.isfinite(value := number * to_si.scale + to_si.offset):
        raise BadNumber(f"'{text}' is too large a number.", "Correct it.")
    return value


def _word(text: str, found: Heading, convention: Convention) -> str:
    declared = found.field
    # Our own tables put an apostrophe before text that a spreadsheet would run as a formula.
    text = re.sub(r"^'(?=[-=+@])", "", text)
    if declared.kind is Kind.CHOICE:
        return _choice(text, declared)
    if declared.kind is Kind.QUANTITY:
        text = re.sub(r"^(±|\+/?-)\s*", "", text)
        number, unit = parse_number(
            text, convention if convention.point else Convention("decimal", "decimal")
        )
        return f"{number:.12g} {unit or found.unit}".strip()
    if declared.name == "exclude" and text.casefold() in _NOT_EXCLUDED:
        return ""
    return _cas_number(text) if declared.name.endswith("cas") else text


def _choice(text: str, declared: Field) -> str:
    spelled = {
        key(word): choice
        for choice, others in declared.choices.items()
        for word in (choice, *others)
    }
    return spelled.get(key(text), text)


def _cas_number(text: str) -> str:
    """Undoes a spreadsheet's reading of 75-09-2 as a date; the check digit picks the reading."""
    date = _DATE.fullmatch(text)
    if not date or re.fullmatch(r"\d+-\d\d-\d", text):
        return text
    first, second, third = (int(date[part]) for part in (1, 3, 4))
    orders = (
        [(first, second, third)]
        if len(date[1]) == 4
        else [(third, second, first), (third, first, second)]
    )
    readings = {
        f"{head}-{month:02}-{day}"
        for year, month, day in orders
        for head in (year, year % 100)
        if head >= 50
        and sum(place * int(digit) for place, digit in enumerate(f"{head}{month:02}"[::-1], 1)) % 10
        == day
    }
    if len(readings) != 1:
        message = f"'{text}' is a date, or a mistyped CAS number."
        raise BadNumber(
            message, "Format the cell as text and type the CAS number again.", "cas-became-date"
        )
    return readings.pop()


def _cell_errors(
    column: Column, at: np.ndarray, codes: np.ndarray, faults: dict[int, BadNumber]
) -> list[Finding]:
    findings = []
    for count, (position, code) in enumerate(zip(at[:_MOST_CELLS_LISTED], codes, strict=False), 1):
        fault, more = faults[code], len(at) - count
        rest = (
            f" {more} more cells below it cannot be read."
            if more and count == _MOST_CELLS_LISTED
            else ""
        )
        place = column.sheet.place(int(column.rows[position]), column.position)
        findings.append(
            Finding(Severity.ERROR, fault.code, fault.message + rest, fault.remedy, place)
        )
    return findings
