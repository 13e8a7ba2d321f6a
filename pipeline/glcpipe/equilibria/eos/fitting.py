"""α and k_ij from measured compositions on one isotherm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit, logit, softmax

from glcpipe.equilibria.eos.binary import tie_lines
from glcpipe.equilibria.eos.errors import InvalidModel
from glcpipe.equilibria.eos.mixture import Mixture
from glcpipe.equilibria.errors import NotConverged
from glcpipe.findings import NoSolution
from glcpipe.physics.constants import BAR, Array

BOUNDS = {"alpha": (0.0, 10.0), "kij": (-2.0, 1.0)}
_NUDGE = 1e-7
_MOST_STEPS = 40
_PENALTY = 20.0  # the residual of a point at which the model has one phase


@dataclass(frozen=True, eq=False)
class Measurements:
    pressure: Array
    fractions: Array
    """One row per pressure: the first component's x and y, NaN where not measured."""


@dataclass(frozen=True, eq=False)
class Fit:
    mixture: Mixture
    errors: dict[str, float]
    """Standard errors, from the scatter about the fit."""
    correlation: float
    dof: int
    calculated: Array


def calculate(mixture: Mixture, data: Measurements) -> Array:
    """The model's x and y at each pressure; NaN where it has a single phase."""
    return expit(_log_ratios(_search(mixture, data)))


def deviations(calculated: Array, data: Measurements) -> Array:
    """Relative, in the mole fraction of whichever component is scarcer in the phase."""
    measured = data.fractions
    return np.where(measured <= 0.5, calculated / measured, (1 - calculated) / (1 - measured)) - 1


def fit(start: Mixture, data: Measurements, free: Sequence[str] = ("alpha", "kij")) -> Fit:
    """Least squares in ln(x₁/x₂) and ln(y₁/y₂), which for a trace are relative deviations."""
    measured = np.isfinite(data.fractions)
    dof = int(measured.sum()) - len(free)
    if dof < 1:
        raise InvalidModel(f"Fitting needs more than {len(free)} values on each isotherm.")

    def with_values(values: Array) -> Mixture:
        return replace(start, **dict(zip(free, values.tolist(), strict=True)))

    def residuals(values: Array) -> Array:
        logs = _follow(with_values(values), data.pressure, latest)
        misses = (_log_ratios(logs) - logit(data.fractions))[measured]
        if np.isfinite(misses).all():
            latest[:] = logs
        return np.nan_to_num(misses, nan=_PENALTY)

    lower, upper = np.array([BOUNDS[name] for name in free]).T
    first = np.clip([getattr(start, name) for name in free], lower + 0.01, upper - 0.01)
    latest = _search(with_values(first), data)
    if lost := data.pressure[np.isnan(latest).any(axis=(1, 2))].tolist():
        raise NotConverged(
            f"At {start.temperature:g} K and {lost[0] / BAR:g} bar the starting parameters give a "
            "single phase. Check that row, or start elsewhere with --alpha and --kij."
        )
    found = least_squares(residuals, first, "3-point", (lower, upper), ftol=1e-7, max_nfev=300)
    best = with_values(found.x)
    # The search only followed each tie line; this also tests that it is the stable one.
    calculated = calculate(best, data)
    misses = (logit(calculated) - logit(data.fractions))[measured]
    if not (found.success and np.allclose(misses, found.fun, atol=1e-4)):
        raise NotConverged(
            f"The fit at {start.temperature:g} K did not reach parameters that give two phases at "
            "every pressure. Start elsewhere with --alpha and --kij, and check that x and y are "
            "the first component's."
        )
    errors, correlation = _errors(found.jac, misses @ misses / dof)
    return Fit(best, dict(zip(free, errors.tolist(), strict=True)), correlation, dof, calculated)


def _errors(slopes: Array, variance: float) -> tuple[Array, float]:
    """Standard errors, and the correlation if there are two parameters."""
    information = slopes.T @ slopes
    if np.linalg.cond(information) > 1e12:
        raise InvalidModel("These data cannot fix both α and k_ij. Hold one with --fit.")
    spread = np.linalg.inv(information)
    scale = np.sqrt(np.diag(spread))
    correlation = spread[0, 1] / scale.prod() if len(scale) > 1 else math.nan
    return scale * math.sqrt(variance), float(correlation)


def _nearest(mixture: Mixture, pressure: float, measured: Array) -> Array:
    """The logarithms of the partial densities, by phase and component; NaN for a single phase."""
    try:
        lines = tie_lines(mixture, pressure)
    except NoSolution:
        return np.full((2, 2), math.nan)
    logs = [np.log([each.density * each.x + 1e-300 for each in line]) for line in lines]
    return min(logs, key=lambda line: np.nansum(np.abs(_log_ratios(line) - logit(measured))))


def _search(mixture: Mixture, data: Measurements) -> Array:
    points = zip(data.pressure, data.fractions, strict=True)
    return np.array([_nearest(mixture, *point) for point in points])


def _log_ratios(logs: Array) -> Array:
    return logs[..., 0] - logs[..., 1]


def _follow(mixture: Mixture, pressure: Array, earlier: Array) -> Array:
    """All the tie lines at once, by Newton's method from those of slightly other parameters.

    In densities there is no root to search for. A line that is lost comes back as NaN.
    """
    logs = earlier.copy()
    nudges = np.vstack([np.zeros(4), _NUDGE * np.eye(4)]).reshape(5, 1, 2, 2)
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            misses = _imbalance(mixture, pressure, logs + nudges)
            slopes = ((misses[1:] - misses[0]) / _NUDGE).transpose(1, 2, 0)
            lost = ~(np.abs(np.linalg.det(slopes)) > 1e-300)
            slopes[lost] = np.eye(4)
            step = np.linalg.solve(slopes, misses[0][..., None]).reshape(-1, 2, 2)
            step[lost] = math.nan
            # The main component may move only a little, or the liquid would pass close packing.
            reach = np.abs(step) * (0.5 + 10 * softmax(logs, axis=-1))
            size = reach.max(axis=(1, 2), keepdims=True)
            logs = logs - step / np.maximum(size, 1)
            if not (size > 1e-10).any():
                break
    apart = np.abs(logs[:, 0] - logs[:, 1]).max(axis=-1) > 1e-2
    return np.where((size <= 1e-10) & apart[:, None, None], logs, math.nan)


def _imbalance(mixture: Mixture, pressure: Array, logs: Array) -> Array:
    """The differences of ln f between the phases, and each phase's error in Z."""
    density = np.exp(logs).sum(-1)
    x = np.exp(logs) / density[..., None]
    ln_f = logs + mixture.potentials(density, x)
    z = (mixture.pressure(density, x) - pressure[:, None]) / (density * mixture.thermal)
    return np.concatenate([ln_f[..., 0, :] - ln_f[..., 1, :], z], axis=-1)
