"""Sums and roots in logarithms: a distribution's far tail can make up most of a new phase."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.optimize import brentq

from glcpipe.equilibria.continuous.errors import NotConverged
from glcpipe.physics.constants import Array

ENDLESS = 1e12
"""The logit of a phase fraction that is taken as exactly 0 or 1."""


def log_sum(logs: Array) -> float:
    """ln Σ exp, ten times quicker on short arrays than scipy's."""
    top = logs.max()
    return float(top + math.log(np.exp(logs - top).sum()))


def softplus(x: Array) -> Array:
    """ln(1 + eˣ), several times quicker than `np.logaddexp`."""
    return np.maximum(x, 0) + np.log1p(np.exp(-np.minimum(np.abs(x), 50)))


def log_dilution(log_ratio: Array, logit: float) -> Array:
    """ln(1 − φ + φK), the denominator of Eqs. 18 and 38, with logit = ln[φ/(1 − φ)]."""
    if logit == -ENDLESS:
        return np.zeros_like(log_ratio)
    rest = math.log1p(math.exp(-abs(logit)))
    if logit <= 0:
        return softplus(logit + log_ratio) - rest
    return log_ratio + softplus(-logit - log_ratio) - rest


def root_between(function: Callable[[float], float], low: float, high: float) -> float:
    root, outcome = brentq(
        function, low, high, xtol=1e-13, rtol=1e-14, maxiter=200, full_output=True, disp=False
    )
    if not outcome.converged:
        raise NotConverged("The equilibrium equations did not converge at this state.")
    return float(root)


def rising_root(
    function: Callable[[float], float], guess: float, step: float, low: float, high: float
) -> float:
    """Where a rising function crosses zero; `low` or `high` itself if not between them."""
    function = cache(function)  # Brent's method starts by trying both ends again
    below = function(guess) < 0
    near, limit = guess, high if below else low
    while near != limit:
        far = min(near + step, high) if below else max(near - step, low)
        if (function(far) < 0) != below:
            return root_between(function, near, far)
        near, step = far, 4 * step
    return limit


def newton(residuals: Callable[[Array], Array], start: Array) -> Array:
    """The last iterate, for unknowns of order one. The caller judges whether it is a root.

    Steps are judged by the size of the next one, as residuals of unlike scale would stall the
    least-squares methods of scipy.
    """
    x, now = start, residuals(start)
    for _ in range(40):
        jacobian = np.transpose([(residuals(x + h) - now) / 1e-7 for h in 1e-7 * np.eye(len(x))])
        inverse = np.linalg.pinv(jacobian, rcond=1e-14)
        step = -inverse @ now
        size = np.abs(step).max()
        if size < 1e-12:
            break
        for length in min(1, 0.5 / size) * 0.4 ** np.arange(6):
            after = residuals(x + length * step)
            if np.abs(inverse @ after).max() < size:
                break
        else:
            break
        x, now = x + length * step, after
    return x
