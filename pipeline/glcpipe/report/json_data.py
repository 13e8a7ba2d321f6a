"""Strict JSON from the values that calculations return."""

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict, is_dataclass

import numpy as np


def json_text(value: object) -> str:
    """NaN and infinity, which JSON lacks, become null.

    >>> json.loads(json_text({"x": np.array([0.5, np.nan])}))
    {'x': [0.5, None]}
    """
    return json.dumps(_plain_data(value), indent=2, allow_nan=False)


def _plain_data(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if is_dataclass(value) and not isinstance(value, type):
        value = asdict(value)
    match value:
        case float():
            return value if math.isfinite(value) else None
        case None | int() | str():
            return value
        case Mapping():
            return {str(key): _plain_data(item) for key, item in value.items()}
        case Iterable():
            return [_plain_data(item) for item in value]
    return str(value)
