"""Gaussian-process regression in which each solute is predicted from the others alone.

Every solute gives two training points. Kernels are averaged by their likelihood, which is also
computed without the solute in hand, so nothing of it reaches its own prediction.
"""

from collections.abc import Iterable

import numpy as np
from scipy.special import softmax

from glcpipe.physics.constants import Array

# The prior of the overall variance: as if this many residuals of this size had been seen.
_PRIOR_COUNT, _PRIOR_SIZE = 2.0, 0.05


def left_out(kernels: Iterable[tuple[Array, Array]], values: Array, owner: np.ndarray) -> Array:
    """The prediction for each row.

    `values` has shape (solutes, 2). Each kernel is the covariance of the flattened values, and
    that of the rows with them. `owner` is each row's solute, or -1 if it is not among them.
    """
    means, evidences = zip(*(_one(*kernel, values, owner) for kernel in kernels), strict=True)
    return np.sum(softmax(np.array(evidences), axis=0) * np.array(means), axis=0)


def _one(covariance: Array, cross: Array, values: Array, owner: np.ndarray) -> tuple[Array, Array]:
    count = len(values)
    inverse = np.linalg.inv(covariance)
    weights = inverse @ values.ravel()
    blocks = inverse.reshape(count, 2, count, 2)[np.arange(count), :, np.arange(count), :]
    shifts = np.linalg.solve(blocks, weights.reshape(count, 2, 1))[..., 0]
    # Column s holds the weights without solute s, and the last column those with all.
    removed = np.einsum("nsk,sk->ns", inverse.reshape(-1, count, 2), shifts)
    without = weights[:, None] - np.column_stack([removed, np.zeros(2 * count)])
    mean = np.einsum("rn,nr->r", cross, without[:, owner])

    own_share = np.append(np.sum(weights.reshape(count, 2) * shifts, axis=1), 0.0)
    misfit = np.maximum(values.ravel() @ weights - own_share, 0.0)
    volume = np.linalg.slogdet(covariance)[1] + np.append(np.linalg.slogdet(blocks)[1], 0.0)
    size = 2 * np.append(np.full(count, count - 1), count) + _PRIOR_COUNT
    evidence = -(volume + size * np.log(misfit + _PRIOR_COUNT * _PRIOR_SIZE**2)) / 2
    return mean, evidence[owner]
