"""The record of an output folder: what went in, how it was treated and what was written."""

import hashlib
import json
import platform
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import pandas as pd

from glcpipe.findings import Finding, GlcError, Severity
from glcpipe.report.csv_tables import column_types, read_csv
from glcpipe.report.json_data import json_text
from glcpipe.schema.study import InputFile
from glcpipe.version import __version__

MANIFEST = "manifest.json"
FORMAT_VERSION = 1
_GENERATOR = "glcpipe"
_LIBRARIES = ("chemicals", "thermo", "numpy", "scipy", "pandas", "pint", "great-expectations")


class OutputError(GlcError):
    """An output folder cannot be written or read."""


@cache
def versions() -> dict[str, str]:
    """Of everything that can change a number."""
    libraries = {name: metadata.version(name) for name in _LIBRARIES}
    return {_GENERATOR: __version__, "python": platform.python_version(), **libraries}


def describe_run(
    tables: Mapping[str, pd.DataFrame],
    findings: Sequence[Finding],
    inputs: Sequence[InputFile],
    settings: Mapping[str, object],
) -> dict[str, object]:
    """The manifest but for its list of files. It holds no date, so that runs can be compared."""
    counts = Counter(finding.severity for finding in findings)
    return {
        "generator": _GENERATOR,
        "format_version": FORMAT_VERSION,
        "versions": versions(),
        "inputs": [asdict(file) for file in inputs],
        "settings": settings,
        "findings": {severity: counts[severity] for severity in Severity},
        "tables": {
            name: {"rows": len(table), "columns": column_types(table)}
            for name, table in tables.items()
        },
    }


def manifest_bytes(run: Mapping[str, object], digests: Mapping[str, str]) -> bytes:
    return (json_text({**run, "files": dict(sorted(digests.items()))}) + "\n").encode()


def digest_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_manifest(path: Path) -> dict[str, Any]:
    try:
        manifest = json.loads(path.read_bytes())
    except FileNotFoundError:
        raise OutputError(
            f"{path.parent} is not an output folder: it has no {path.name}. "
            "Give the folder that 'glc run --out' wrote."
        ) from None
    except OSError as error:
        raise OutputError(f"{path} cannot be read: {error.strerror}.") from error
    except ValueError:
        manifest = None
    match manifest:
        case {"generator": "glcpipe", "format_version": int(found)} if found > FORMAT_VERSION:
            raise OutputError(
                f"{path.parent} was written by a newer glcpipe (format {found}; this one knows "
                f"{FORMAT_VERSION}). Upgrade glcpipe, or choose another folder."
            )
        case {"generator": "glcpipe", "format_version": int(), "files": dict(), "tables": dict()}:
            return manifest
    raise OutputError(
        f"{path} was not written by glcpipe, or is damaged. Choose another folder, or move it away."
    )


def stored_manifest(folder: Path) -> dict[str, Any]:
    """The manifest of an output folder. Raises `OutputError` if it has none that can be used."""
    return read_manifest(Path(folder) / MANIFEST)


def stored_table(folder: Path, name: str) -> pd.DataFrame:
    """A table of an output folder, exactly as it was published."""
    manifest, relative = stored_manifest(folder), f"tables/{name}.csv"
    if name not in manifest["tables"]:
        raise OutputError(f"{folder} has no {relative}. Give the folder that 'glc run' wrote.")
    path = Path(folder) / relative
    if not path.is_file() or digest_of(path) != manifest["files"].get(relative):
        raise OutputError(f"{path} was changed or removed after the run. Run the study again.")
    return read_csv(path, manifest["tables"][name]["columns"])
