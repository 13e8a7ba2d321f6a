"""Two components: the tie lines at a pressure, and the P-x-y diagram."""

import math
from contextlib import suppress
from itertools import pairwise

import numpy as np
from scipy.optimize import isotonic_regression
from scipy.special import expit, logit, xlogy

from glcpipe.equilibria.eos.errors import InvalidModel, NoLiquid, SinglePhase
from glcpipe.equilibria.eos.mixture import Mixture
from glcpipe.equilibria.eos.phases import Phase, crossover_pressure, phase
from glcpipe.equilibria.eos.saturation import bubble_point
from glcpipe.equilibria.eos.splitting import flash
from glcpipe.findings import NoSolution
from glcpipe.physics.constants import BAR, Array

TieLine = tuple[Phase, Phase]
"""The liquid, and the less closely packed phase."""

_TAIL = np.geomspace(1e-9, 0.01, 6)
_LOGITS = logit(np.concatenate([_TAIL, np.linspace(0.03, 0.97, 33), 1 - _TAIL[::-1]]))
_JUMP = 0.3  # in ln(bρ) between neighbours, which may hide a narrow two-phase region


def fractions(log_ratio: float) -> Array:
    """Both mole fractions from ln(x₁/x₂), each to full precision."""
    return expit(np.array([log_ratio, -log_ratio]))


def tie_lines(mixture: Mixture, pressure: float) -> list[TieLine]:
    """Every pair of phases that coexist here: two pairs, if there is an azeotrope between."""
    if len(mixture.fluids) != 2:
        raise InvalidModel("This needs two components. With more, flash a feed.")
    found: list[TieLine] = []
    for feed in _unstable_feeds(mixture, pressure):
        if not any((one.x[0] - feed[0]) * (other.x[0] - feed[0]) <= 0 for one, other in found):
            first, *rest = flash(mixture, pressure, feed).phases
            found += [(first, second) for second in rest]
    if not found:
        raise SinglePhase(
            f"At {mixture.temperature:g} K and {pressure / BAR:g} bar there is a single phase "
            "at every composition."
        )
    return sorted(found, key=lambda line: line[1].packing)


def _unstable_feeds(mixture: Mixture, pressure: float) -> list[Array]:
    """Compositions where the Gibbs energy lies above its convex hull, or has a kink."""
    states = [phase(mixture, pressure, fractions(ratio)) for ratio in _LOGITS]
    x = np.array([state.x[0] for state in states])
    gibbs = np.array([xlogy(s.x, s.x).sum() + s.x @ s.ln_phi for s in states])
    # The hull's slopes are the chords' slopes, made to rise.
    slopes = isotonic_regression(np.diff(gibbs) / np.diff(x), weights=np.diff(x)).x
    height = gibbs - gibbs[0] - np.append(0, np.cumsum(slopes * np.diff(x)))
    feeds = [states[at].x for at in np.argsort(-height) if height[at] > 1e-10]
    for (low, one), (high, other) in pairwise(zip(_LOGITS, states, strict=True)):
        if abs(math.log(one.packing / other.packing)) > _JUMP:
            feeds.append(_kink(mixture, low, high, one, other))
    return feeds


def _kink(mixture: Mixture, low: float, high: float, one: Phase, other: Phase) -> Array:
    between = math.sqrt(one.packing * other.packing)
    for _ in range(14):
        middle = (low + high) / 2
        packing = phase(mixture, one.pressure, fractions(middle)).packing
        low, high = (
            (middle, high) if (packing > between) == (one.packing > between) else (low, middle)
        )
    return fractions(low)


def isotherm(mixture: Mixture, highest: float, points: int = 21) -> tuple[list[TieLine], int]:
    """The tie lines of a P-x-y diagram up to a pressure, and at how many points there was none.

    Two liquids are stepped through by composition; a gas over a liquid, by pressure.
    """
    boiling = []
    for pure in np.eye(2):
        with suppress(NoLiquid):
            boiling.append((crossover_pressure(mixture, pure), pure))
    lines: list[TieLine] = []
    missing = 0
    if len(boiling) == 2:
        for first in (1 - np.cos(np.linspace(0, np.pi, points))) / 2:
            try:
                lines.append(bubble_point(mixture, [first, 1 - first]))
            except NoSolution:
                missing += 1
    else:
        lines += [bubble_point(mixture, pure) for _, pure in boiling]
        lowest = boiling[0][0] if boiling else highest / points
        # Close steps at first, where the vapour's composition changes fastest
        for pressure in lowest + (highest - lowest) * np.linspace(0, 1, points)[1:] ** 2.5:
            try:
                lines.append(tie_lines(mixture, pressure)[0])
            except NoSolution:
                missing += 1
    lines = [line for line in lines if line[0].pressure <= highest * (1 + 1e-9)]
    if not lines:
        raise SinglePhase(f"No two phases were found up to {highest / BAR:g} bar.")
    return lines, missing
