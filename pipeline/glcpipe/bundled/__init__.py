"""Finds the files that a checkout keeps at its top and a wheel carries in this package."""

from pathlib import Path

_PACKAGE = Path(__file__).parent


def bundled_folder(name: str) -> Path:
    """The `schemas` or the `raw_data` folder."""
    in_wheel = _PACKAGE / name
    return in_wheel if in_wheel.is_dir() else _PACKAGE.parents[2] / name
