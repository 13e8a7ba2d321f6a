"""Which field a header names, and in which unit."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, lru_cache

from glcpipe.schema.declaration import Field, Kind, TableSpec
from glcpipe.units import Dimension, measures

CLOCK_UNITS = {
    "mm:ss": 60,
    "m:ss": 60,
    "m:s": 60,
    "min:s": 60,
    "min:sec": 60,
    "hh:mm": 3600,
    "h:mm": 3600,
    "h:min": 3600,
    "hh:mm:ss": 0,
    "h:mm:ss": 0,
}
"""With the seconds in the 1 of 1:00."""

# A prime or a degree sign changes a symbol's meaning: tR′ is not tR, nor Vg° Vg.
_SYMBOLS = str.maketrans(
    {
        "γ": "gamma",
        "ω": "omega",
        "δ": "delta",
        "∆": "delta",
        "ρ": "rho",
        "∞": "inf",
        "°": "0",
        "'": "prime",
        "′": "prime",
        "’": "prime",
        "#": "no",
        "%": "percent",
    }
)
_BOUNDARY = re.compile(r"\s*[\[({/,]|\s+|_|(?=°)")
_ENCLOSED = re.compile(r"\s*(?:\[([^\[\]]*)\]|\((.*)\)|\{(.*)\}|/\s*(.+))")
_BARE = re.compile(r"[\s_,]*(?:in\s+)?(.+)")
_REPLICATE = re.compile(r"(.+?)(?:rep|replicate|no|inj)?([1-9]\d?)")
_LONGEST = 120


@dataclass(frozen=True)
class Heading:
    field: Field
    unit: str = ""
    fits: bool = True
    """Whether the unit is one of this field's."""


def key(name: str) -> str:
    """A name without its case, spaces and punctuation."""
    folded = unicodedata.normalize("NFKC", name).casefold().translate(_SYMBOLS)
    return "".join(filter(str.isalnum, folded)).replace("vapor", "vapour").replace("ionis", "ioniz")


def splits(header: str) -> Iterator[tuple[str, str, bool]]:
    """Each (name, unit, is the unit in brackets or after a slash), longest name first."""
    yield header, "", False
    for boundary in reversed(list(_BOUNDARY.finditer(header[:_LONGEST]))):
        name, rest = header[: boundary.start()], header[boundary.start() :]
        if name.count("(") + name.count("[") > name.count(")") + name.count("]"):
            continue  # the slash in (mL/min) is the unit's own
        if enclosed := _ENCLOSED.fullmatch(rest):
            yield name, "".join(filter(None, enclosed.groups())).strip(), True
        elif bare := _BARE.fullmatch(rest):
            yield name, re.sub("_", "/", bare[1]), False


def fits(unit: str, declared: Field) -> bool:
    if declared.kind is not Kind.NUMBER:
        return True
    if unit == "%" and declared.name.startswith("u_"):
        return False  # a percentage of the value, which is not the absolute figure asked for
    clock = declared.dimension is Dimension.TIME and unit.casefold() in CLOCK_UNITS
    return clock or measures(unit, declared.dimension)


@lru_cache(maxsize=20_000)
def heading(header: str, spec: TableSpec) -> Heading | None:
    """The field of `spec` that this header names, if any."""
    if re.match(r"U ?\(", header) and "u_gamma" in (each.name for each in spec.fields):
        return None  # a capital U is an expanded uncertainty, not a standard one
    unfit = None
    for name, unit, marked in splits(header):
        candidates = _fields_named(key(name), spec)
        if gauge := re.fullmatch(r"(.+?)\W*gauge\W*", name, re.IGNORECASE):
            candidates, unit = (
                _fields_named(key(gauge[1]), spec),
                unit and unit.removesuffix("g") + "g",
            )
        for declared in candidates:
            if declared.kind is Kind.NUMBER:
                if fits(unit, declared):
                    return Heading(declared, unit)
            elif not unit or (marked and _is_remark(unit, declared)):
                return Heading(declared, unit)
        numeric = [declared for declared in candidates if declared.kind is Kind.NUMBER]
        # A lone letter with a unit of another kind is another quantity.
        if numeric and (not unit or (marked and len(key(name)) > 1)):
            unfit = unfit or Heading(numeric[0], unit, fits=False)
    return unfit


def _is_remark(unit: str, declared: Field) -> bool:
    """As in "exclude (reason)". But "solvent (g)" is a mass, and "column (m)" a length."""
    sizes = (Dimension.MASS, Dimension.LENGTH) if declared.name == "column" else (Dimension.MASS,)
    return declared.kind is Kind.QUANTITY or not any(measures(unit, size) for size in sizes)


def nearest_label(header: str, spec: TableSpec) -> str:
    spellings = _spellings(spec)
    for cutoff in (0.7, 0.4):
        for name, _, _ in splits(header):
            if close := get_close_matches(key(name), spellings, n=1, cutoff=cutoff):
                return spellings[close[0]][0].label
    return ""


def _fields_named(name: str, spec: TableSpec) -> list[Field]:
    spellings = _spellings(spec)
    numbered = _REPLICATE.fullmatch(name)
    if name in spellings or not numbered:
        return spellings.get(name, [])
    return [declared for declared in spellings.get(numbered[1], []) if declared.repeats]


@cache
def _spellings(spec: TableSpec) -> dict[str, list[Field]]:
    spellings: dict[str, list[Field]] = {}
    for declared in spec.fields:
        kin = [other for other in spec.fields if other.label == declared.label]
        for spelling in {key(word) for other in kin for word in (other.label, *other.spellings)}:
            spellings.setdefault(spelling, []).append(declared)
    return spellings
