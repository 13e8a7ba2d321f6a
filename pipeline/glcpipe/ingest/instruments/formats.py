"""Finds the exports among files and folders, and reads each by what it really is."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from glcpipe.ingest.delimited import decode
from glcpipe.ingest.files import read_bytes, read_sheets
from glcpipe.ingest.instruments import andi, chemstation, chromeleon, sea, shimadzu
from glcpipe.ingest.instruments.faults import truncated, unreadable
from glcpipe.ingest.instruments.injection import Injection
from glcpipe.ingest.instruments.plain import signals_in
from glcpipe.ingest.sheet import UnreadableFile

_SUFFIXES = (".cdf", ".aia", ".txt", ".csv", ".tsv", ".asc", ".xlsx", ".xls", ".ods")
# What a ChemStation .D folder may hold, the most telling first
_REPORTS = ("report.txt", "report00.csv", "results.csv")
_CSV_SET = re.compile(r"report\d\d\.csv", re.IGNORECASE)
_WORKBOOK_OR_PDF = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF")
_HDF5 = b"\x89HDF"
_FORMATS = (
    "Export it as ANDI .cdf, a ChemStation report, LabSolutions ASCII, Chromeleon text or iGC-SEA "
    "CSV, or as a table of time and signal."
)


def exports_among(paths: Sequence[Path]) -> list[Path]:
    """One path for each export, however many ways lead to it."""
    found = [export for path in paths for export in _exports(path)]
    return list({export.resolve(): export for export in found}.values())


def _exports(path: Path) -> Iterator[Path]:
    if path.is_file():
        header = _sibling(path, "00") if _CSV_SET.fullmatch(path.name) else path
        yield header if header.exists() else path
        return
    members = {member.name.lower(): member for member in sorted(path.glob("[!.~]*"))}
    reports = [members[name] for name in _REPORTS if name in members]
    if reports or path.suffix.lower() == ".d":
        yield (reports or sorted(path.glob("*.[cC][dD][fF]")) or [path])[0]
        return
    wanted = [m for m in members.values() if m.suffix.lower() in (*_SUFFIXES, ".d")]
    yield from (export for member in wanted for export in _exports(member)) if wanted else [path]


def _sibling(path: Path, number: str) -> Path:
    """Another file of ChemStation's CSV set, whose names differ in case."""
    name = f"{path.stem[:-2]}{number}.CSV".upper()
    beside = (other for other in path.parent.iterdir() if other.name.upper() == name)
    return next(beside, path.with_name(name))


def read_export(path: Path, time_unit: str) -> list[Injection]:
    """Raises `DataError`. `time_unit` is for a file that states none, and may be empty."""
    if path.is_dir():
        raise unreadable("This folder holds no report or export; raw data are not read.", _FORMATS)
    content = read_bytes(path, path.name)
    if content.startswith(andi.MAGIC):
        return andi.read_andi(content, time_unit)
    if content.startswith(_HDF5):
        raise unreadable("This is a netCDF-4 or HDF5 file; ANDI is classic netCDF.", _FORMATS)
    is_workbook = content.startswith(_WORKBOOK_OR_PDF) and path.suffix.lower() in _SUFFIXES
    injections = [] if is_workbook else _vendor_text(path, _text(content, path), time_unit)
    return injections or _plain_tables(path, time_unit)


def _text(content: bytes, path: Path) -> str:
    try:
        text, _ = decode(content, path.name)
    except UnreadableFile as error:
        if content.startswith((b"\xff\xfe", b"\xfe\xff")):
            raise truncated("it ends within a character") from error
        raise unreadable("This is not text or netCDF. Raw data are not read.", _FORMATS) from error
    return re.sub(r"\r+\n|\r", "\n", text)


def _vendor_text(path: Path, text: str, time_unit: str) -> list[Injection]:
    def signal_rows(number: str) -> str:
        beside = _sibling(path, number)
        if not beside.is_file():
            raise truncated(f"{beside.name}, which holds its peaks, is not beside it")
        # A signal without peaks leaves its file empty.
        return _text(read_bytes(beside, beside.name), beside) if beside.stat().st_size else ""

    if shimadzu.MARK.search(text):
        return shimadzu.read_shimadzu(text)
    if sea.MARK.search(text):
        return sea.read_sea(text)
    if chromeleon.MARK.search(text):
        return chromeleon.read_chromeleon(text, time_unit)
    if chemstation.CSV_MARK.search(text):
        return chemstation.read_csv_report(text, signal_rows, time_unit)
    if chemstation.MSD_MARK.search(text):
        return chemstation.read_msd_results(text)
    if chemstation.TEXT_MARK.search(text):
        return chemstation.read_text_report(text)
    if _CSV_SET.fullmatch(path.name) and not re.search(r"(?i)time", text):
        raise truncated("Report00.CSV, which says what its columns are, is not beside it")
    return []


def _plain_tables(path: Path, time_unit: str) -> list[Injection]:
    found = [(sheet.name, signals_in(sheet, time_unit)) for sheet in read_sheets(path)]
    tables = [(name, signals) for name, signals in found if signals]
    if tables:
        return [Injection(name if tables[1:] else path.stem, signals) for name, signals in tables]
    if path.suffix.lower() == ".cdf":
        raise unreadable("This is not a netCDF file, whatever its name says.", _FORMATS)
    raise unreadable("No trace or peak table was recognised.", _FORMATS)
