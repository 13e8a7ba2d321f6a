"""OpenDocument spreadsheets. The libraries that read them turn an error cell into a blank."""

import re
from collections.abc import Iterator
from typing import Any

from lxml import etree

from glcpipe.ingest.sheet import UNCALCULATED, Sheet, UnreadableFile
from glcpipe.ingest.workbooks import Cell, Merge, build_sheet, open_archive

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}" for part in ("table", "office", "text")
)
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")


def read_ods(content: bytes, file: str) -> Iterator[Sheet]:
    archive = open_archive(content, file)
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise encrypted(file)
    parser = etree.XMLParser(resolve_entities=False, no_network=True)
    for table in etree.fromstring(archive.read("content.xml"), parser).iter(f"{_TABLE}table"):
        merges: list[Merge] = []
        yield build_sheet(file, table.get(f"{_TABLE}name", ""), _cells(table, merges), merges)


def encrypted(file: str) -> UnreadableFile:
    return UnreadableFile(file, "The workbook is encrypted.", "Save a copy without a password.")


def _count(element: Any, name: str) -> int:
    return int(element.get(f"{_TABLE}number-{name}", 1))


def _cells(table: Any, merges: list[Merge]) -> Iterator[Cell]:
    top = 0
    for row in table.iter(f"{_TABLE}table-row"):
        left, height = 0, _count(row, "rows-repeated")
        for cell in row.iterchildren(f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell"):
            width = _count(cell, "columns-repeated")
            value, number_format = _value(cell)
            if value != "":
                merges.append((top, top + _count(cell, "rows-spanned"), left, left + 1))
                # The far corner first, so that a huge repeat meets the limits at once.
                for down in reversed(range(top, top + height)):
                    for across in reversed(range(left, left + width)):
                        yield down, across, value, number_format
            left += width
        top += height


def _value(cell: Any) -> tuple[object, str]:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = " ".join("".join(line.itertext()) for line in cell.iterchildren(f"{_TEXT}p"))
    if kind in ("float", "currency", "percentage") and not shown.startswith(("#", "Err:")):
        return float(cell.get(f"{_OFFICE}value")), "%" * (kind == "percentage")
    if kind == "date":
        return cell.get(f"{_OFFICE}date-value").removesuffix("T00:00:00"), ""
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true", ""
    if kind == "time" and (parts := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value"))):
        return ":".join(parts.groups()), ""
    if kind is None and cell.get(f"{_TABLE}formula") and len(cell) == 0:
        return UNCALCULATED, ""
    return shown or cell.get(f"{_OFFICE}string-value", ""), ""
