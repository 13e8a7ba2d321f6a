"""Bubble and dew pressures."""

import math
from contextlib import suppress
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import logsumexp

from glcpipe.equilibria.eos.errors import SinglePhase
from glcpipe.equilibria.eos.mixture import Mixture
from glcpipe.equilibria.eos.phases import Phase, Root, crossover_pressure, is_liquid, phase
from glcpipe.equilibria.eos.splitting import fixed_point
from glcpipe.equilibria.eos.stability import rivals
from glcpipe.equilibria.errors import NotConverged, ThirdPhase
from glcpipe.findings import NoSolution
from glcpipe.physics.constants import Array

_SEARCHED = np.geomspace(1e-2, 1e9, 45)
_BISECTIONS = 10


def bubble_point(mixture: Mixture, liquid: ArrayLike) -> tuple[Phase, Phase]:
    """The liquid at the pressure where it starts to boil, and its first bubble."""
    return _saturate(mixture, mixture.composition(liquid), boiling=True)


def dew_point(mixture: Mixture, vapour: ArrayLike) -> tuple[Phase, Phase]:
    """The first drop, and the vapour at the lowest pressure where it forms."""
    gas, drop = _saturate(mixture, mixture.composition(vapour), boiling=False)
    return drop, gas


def _saturate(mixture: Mixture, x: Array, *, boiling: bool) -> tuple[Phase, Phase]:
    """The given phase and the new one. A quick guess mostly serves; a search follows if not."""
    with suppress(NoSolution):
        pressure = crossover_pressure(mixture, x)
        liquid, vapour = (phase(mixture, pressure, x, root) for root in ("liquid", "vapour"))
        given, new = (liquid, vapour) if boiling else (vapour, liquid)
        return _converge(mixture, given, new, boiling)
    return _converge(mixture, *_search(mixture, x, boiling), boiling)


def _search(mixture: Mixture, x: Array, boiling: bool) -> tuple[Phase, Phase]:
    """A state just inside the two-phase region, entered from above to boil or below to condense."""

    def tested(pressure: float) -> tuple[Phase, list[Phase]]:
        state = phase(mixture, pressure, x)
        return state, rivals(mixture, state)

    pressures = _SEARCHED[::-1] if boiling else _SEARCHED
    for (outer, before), (inner, after) in pairwise(map(tested, pressures)):
        if before or not after:
            continue
        for _ in range(_BISECTIONS):
            middle, found = tested(math.sqrt(outer.pressure * inner.pressure))
            outer, inner, after = (outer, middle, found) if found else (middle, inner, after)
        return inner, after[0]
    raise SinglePhase(
        f"No {'bubble' if boiling else 'dew'} point was found between 0.01 Pa and 10 kbar: this "
        "composition is one phase throughout, or never dissolves."
    )


def _converge(mixture: Mixture, given: Phase, new: Phase, boiling: bool) -> tuple[Phase, Phase]:
    roots: tuple[Root, Root] = ("liquid", "vapour") if boiling else ("vapour", "liquid")

    def phases_at(unknowns: Array) -> tuple[Phase, Phase]:
        """The unknowns are each ln K, then ln p."""
        pressure = math.exp(np.clip(unknowns[-1], -70, 23))
        moles = given.x * np.exp(np.clip(unknowns[:-1], -300, 300))
        return (
            phase(mixture, pressure, given.x, roots[0]),
            phase(mixture, pressure, moles / moles.sum(), roots[1]),
        )

    def step(unknowns: Array) -> Array:
        old, young = phases_at(unknowns)
        ln_k = old.ln_phi - young.ln_phi
        excess = logsumexp(ln_k[given.x > 0], b=given.x[given.x > 0])
        return np.append(ln_k - excess, unknowns[-1] + (excess if boiling else -excess))

    start = np.append(given.ln_phi - new.ln_phi, math.log(given.pressure))
    old, young = phases_at(fixed_point(step, start))
    if old.resembles(young):
        raise NotConverged("The two phases became one; the critical point may be near.")
    if (boiling and is_liquid(mixture, young)) or rivals(mixture, old):
        raise ThirdPhase("A second liquid forms first. Use a flash at the pressure of interest.")
    if (young.packing < old.packing) != boiling:
        other = "dew" if boiling else "bubble"
        raise SinglePhase(f"This composition is past the critical one: it has a {other} point.")
    return old, young
