"""Models that learn from the solutes already measured in a solvent."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from glcpipe.correlate.descriptors import Descriptors, describe
from glcpipe.correlate.gaussian_process import left_out
from glcpipe.correlate.points import Estimate, Points
from glcpipe.physics.constants import Array

_FEWEST_SOLUTES = 3
# More are split into groups of similar solutes, so that time grows no faster than their number.
_MOST_SOLUTES = 250
# The same for every solvent; the likelihood of its own results weighs their combinations.
_REACHES = (0.8, 1.6)
_TRENDS = (0.03, 0.3)
_SCATTERS = (0.01, 0.1)
_MIDDLE, _SPAN = 1 / 320, 4e-4  # 1/K: about 47 °C, and a step of about 40 K


@dataclass(frozen=True)
class _Prior:
    level: float
    """The variance of an offset that all solutes share, beside that of a family."""
    plausible: float
    """A solute that misses the baseline by more than this is trusted less."""


@dataclass(frozen=True)
class _Inputs:
    """The training points, and after them the rows to predict."""

    solute: np.ndarray
    warmth: Array
    base: Array
    residual: Array
    """Of the training points alone."""


def calibrated(points: Points, unifac: Estimate) -> Estimate:
    """UNIFAC, plus what it misses in similar solutes."""
    return _corrected(points, unifac, _Prior(level=0.0, plausible=0.3))


def similar_solutes(points: Points) -> Estimate:
    return _corrected(points, Estimate(np.zeros(len(points)), ""), _Prior(2.0, np.inf))


def _corrected(points: Points, baseline: Estimate, prior: _Prior) -> Estimate:
    ln_gamma = np.full(len(points), np.nan)
    described = points.attribute("solute", "smiles") != ""
    usable = described & np.isfinite(baseline.ln_gamma)
    for at in points.by_solvent():
        for part in _groups(points, at[usable[at]]):
            base = baseline.ln_gamma[part]
            ln_gamma[part] = base + _correction(points, part, base, prior)
    few = f"fewer than {_FEWEST_SOLUTES} other solutes are there to learn from"
    reasons = np.where(described, few, "the solute's structure is not known").astype(object)
    return Estimate(ln_gamma, np.where(np.isfinite(baseline.ln_gamma), reasons, baseline.reasons))


def _groups(points: Points, at: np.ndarray) -> Iterator[np.ndarray]:
    codes, solutes = points.distinct("solute")
    present = sorted(set(codes[at]), key=lambda code: (solutes[code].series, solutes[code].cas))
    for members in np.array_split(present, len(present) // _MOST_SOLUTES + 1):
        if len(members) > _FEWEST_SOLUTES:
            yield at[np.isin(codes[at], members)]


def _correction(points: Points, at: np.ndarray, base: Array, prior: _Prior) -> Array:
    codes, solutes = points.distinct("solute")
    solute, present = pd.factorize(codes[at])
    warmth = (_MIDDLE - 1 / points.temperature[at]) / _SPAN
    rows = np.column_stack([warmth, base, points.ln_gamma[at] - base])
    known, training = _cold_and_warm(solute, rows)
    position = np.full(len(present), -1)
    position[known] = np.arange(len(known))
    teachers = len(known) - (position[solute] >= 0)
    if teachers.max() < _FEWEST_SOLUTES:
        return np.full(len(at), np.nan)
    both = np.concatenate([training.reshape(-1, 3), rows])
    residual = training[..., 2]
    inputs = _Inputs(np.append(np.repeat(known, 2), solute), both[:, 0], both[:, 1], residual)
    kernels = _kernels(describe([solutes[code] for code in present]), inputs, prior)
    return np.where(
        teachers < _FEWEST_SOLUTES, np.nan, left_out(kernels, residual, position[solute])
    )


def _cold_and_warm(solute: np.ndarray, rows: Array) -> tuple[np.ndarray, Array]:
    """The measured solutes, and the means of the colder and the warmer half of each one's rows."""
    measured = np.isfinite(rows[:, 2])
    order = np.flatnonzero(measured)[np.lexsort((rows[measured, 0], solute[measured]))]
    known, starts, counts = np.unique(solute[order], return_index=True, return_counts=True)
    sums = np.cumsum(np.vstack([np.zeros(3), rows[order]]), axis=0)
    half, ends = (counts + 1) // 2, starts + counts
    halves = [sums[starts + half] - sums[starts], sums[ends] - sums[ends - half]]
    return known, np.stack(halves, axis=1) / half[:, None, None]


def _kernels(solutes: Descriptors, inputs: _Inputs, prior: _Prior) -> Iterator[tuple[Array, Array]]:
    """Each is a trend over all solutes, plus an offset and a trend in size for each family."""
    trained, solute = inputs.residual.size, inputs.solute
    chemistry, skeleton = solutes.chemistry, solutes.skeleton

    def spread(between_solutes: Array) -> Array:
        return between_solutes[np.ix_(solute, solute[:trained])]

    def outer(values: Array) -> Array:
        return np.outer(values, values[:trained])

    unlike, apart = (np.sum((x[:, None] - x) ** 2, axis=2) for x in (chemistry, skeleton))
    sizes = spread(skeleton @ skeleton.T) + outer(inputs.base) / 4
    overall = 1 + spread(chemistry @ chemistry.T) + sizes
    # A prediction far from ideal, or for a polar solute, may be further off.
    room = np.sqrt(0.5 + np.abs(inputs.base) + np.linalg.norm(chemistry, axis=1)[solute])
    scale = outer(room) * (1 + 0.1 * outer(inputs.warmth))
    distrust = np.repeat(1 + (np.abs(inputs.residual).max(axis=1) / prior.plausible) ** 2, 2)
    itself = spread(np.eye(len(chemistry)))[:trained] + 0.1 * np.eye(trained)
    noise = scale[:trained] * itself * distrust
    for reach in _REACHES:
        family, near = (spread(_matern(d / reach**2)) for d in (unlike, unlike + apart))
        local = prior.level + family * (1 + 0.2 * sizes) + 0.05 * near
        for trend, scatter in product(_TRENDS, _SCATTERS):
            signal = scale * (trend * overall + local)
            yield signal[:trained] + scatter * noise, signal[trained:]


def _matern(squared_distance: Array) -> Array:
    distance = np.sqrt(3 * squared_distance)
    return (1 + distance) * np.exp(-distance)
