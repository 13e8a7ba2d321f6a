"""Groups nearly equal temperatures into set points."""

import numpy as np
import pandas as pd

from glcpipe.physics.constants import Array


def set_point_numbers(temperatures: Array, width: float) -> np.ndarray:
    """Each temperature's set point, numbered from the coldest.

    A stretch wider than `width` is cut at its largest gap, so that a slow ramp cannot chain into
    one set point.

    >>> set_point_numbers(np.array([313.18, 303.15, 313.13]), 0.5).tolist()
    [1, 0, 1]
    """
    position, distinct = pd.factorize(temperatures, sort=True)
    starts = np.zeros(len(distinct), dtype=int)
    stretches = [(0, len(distinct))]
    while stretches:
        first, end = stretches.pop()
        if end - first > 1 and distinct[end - 1] - distinct[first] > width + 1e-9:
            gaps = np.diff(distinct[first:end])
            widest = np.flatnonzero(gaps >= gaps.max() - 1e-9)
            cut = first + 1 + int(widest[len(widest) // 2])
            starts[cut] = 1
            stretches += [(first, cut), (cut, end)]
    return starts.cumsum()[position]
