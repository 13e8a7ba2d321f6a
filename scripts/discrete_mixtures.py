"""Flash and phase split of discrete components, as a textbook has them.

This is the yardstick for `glcpipe.equilibria.continuous`, so it uses nothing of that package.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq, least_squares
from scipy.special import expit, logsumexp, softmax

Array = NDArray[np.float64]


def components(law: Any, low: float, high: float, count: int) -> tuple[Array, Array]:
    """Sizes, evenly spaced in their logarithm, and ln of their fractions by a scipy law."""
    edges = np.geomspace(low, high, count + 1)
    sizes = np.sqrt(edges[:-1] * edges[1:])
    logs = law.logpdf(sizes) + np.log(sizes)
    return sizes, logs - logsumexp(logs)


def trouton(boiling_points: Array, temperature: float) -> Array:
    return 101325 * np.exp(10.6 * (1 - boiling_points / temperature))


def rachford_rice(feed: Array, ratios: Array) -> float:
    if feed @ ratios <= 1:
        return 0.0
    if feed @ (1 / ratios) <= 1:
        return 1.0
    return brentq(lambda v: feed @ ((ratios - 1) / (1 - v + v * ratios)), 0, 1, xtol=1e-14)


def flash(
    feed: Array, ideal_ratios: Array, gammas: Callable[[Array], Array]
) -> tuple[float, Array]:
    """The vapour fraction and the liquid, by substitution of every mole fraction."""
    liquid = feed
    for _ in range(2000):
        ratios = ideal_ratios * gammas(liquid)
        vapour = rachford_rice(feed, ratios)
        new = feed / (1 - vapour + vapour * ratios)
        new /= new.sum()
        if np.abs(new - liquid).sum() < 1e-11:
            return vapour, new
        liquid = (liquid + new) / 2
    raise RuntimeError("The discrete flash did not converge")


def flory_huggins(sizes: Array) -> Callable[[Array], Array]:
    return lambda liquid: sizes / (liquid @ sizes) * np.exp(1 - sizes / (liquid @ sizes))


def split(sizes: Array, feed: Array, chi: float) -> tuple[float, float, float]:
    """The rich phase's volume, and ψ lean and rich, from a cold start. `feed` holds each ψ_i.

    Plain substitution: sure, but too slow near the critical point.
    """
    everything, segments = np.append(1 - feed.sum(), feed), np.append(1, sizes)
    for start in (0.4, 0.25, 0.6):
        trial = np.append(1 - start, start * feed * sizes / (feed @ sizes))
        volume, lean, rich = _substitute(everything, segments, chi, trial)
        if abs(rich - lean) > 1e-3:
            return (volume, lean, rich) if rich > lean else (1 - volume, rich, lean)
    raise RuntimeError("The discrete split found only the trivial root")


def _substitute(
    feed: Array, segments: Array, chi: float, rich: Array
) -> tuple[float, float, float]:
    lean = feed
    for _ in range(200_000):
        log_ratios = segments * (_field(lean, segments, chi) - _field(rich, segments, chi))
        ratios = np.exp(np.clip(log_ratios, -300, 300))
        volume = float(np.clip(rachford_rice(feed, ratios), 1e-12, 1 - 1e-12))
        before, lean = rich, feed / (1 - volume + volume * ratios)
        # Damped, since long chains answer a small change with a large one.
        lean, rich = lean / lean.sum(), 0.8 * rich + 0.2 * lean * ratios / (lean @ ratios)
        if np.abs(rich - before).sum() < 1e-13:
            return volume, 1 - lean[0], 1 - rich[0]
    raise RuntimeError("The discrete split did not converge")


def _field(phase: Array, segments: Array, chi: float) -> Array:
    """Eqs. 25, 26 and 40 per segment, without their logarithms."""
    psi = 1 - phase[0]
    excess = np.append(chi * psi**2, np.full(len(phase) - 1, chi * (1 - psi) ** 2))
    return excess - phase @ (1 / segments)


def polish(
    sizes: Array, log_feed: Array, chi: float, offsets: Array, slopes: Array
) -> tuple[Array, Array, float]:
    """Volumes, ln ψ_i of each liquid and the largest residual, by Newton's method from a guess.

    Liquid k has the volume exp(offset k), and exp(slope k × r) times the first one's chains.
    """

    def liquids(unknowns: Array) -> tuple[Array, Array, Array]:
        volumes, rhos = np.insert(unknowns.reshape(2, -1), 0, 0, axis=1)
        volumes, rhos = volumes - logsumexp(volumes), rhos * slopes[-1]
        enrichment = np.outer(rhos, sizes)
        return (
            volumes,
            rhos,
            log_feed + enrichment - np.logaddexp.reduce(volumes[:, None] + enrichment),
        )

    def residuals(unknowns: Array) -> Array:
        _, rhos, logs = liquids(unknowns)
        contents = np.exp(np.minimum(logs, 0))
        psi, moles = np.minimum(contents.sum(axis=1), 1 - 1e-12), contents @ (1 / sizes)
        solvent = np.log1p(-psi) + psi - moles + chi * psi**2
        polymer = rhos + psi - moles + chi * (1 - psi) ** 2
        return np.append(np.diff(solvent), np.diff(polymer))

    start = np.append(offsets[1:] - offsets[0], (slopes[1:] - slopes[0]) / slopes[-1])
    if np.abs(residuals(start)).max() > 1e-14:
        start = least_squares(residuals, start, method="lm", xtol=1e-15, ftol=1e-15, gtol=1e-15).x
    volumes, _, logs = liquids(start)
    return softmax(volumes), logs, float(np.abs(residuals(start)).max())


def least_chi(sizes: Array, logs: Array) -> float:
    """The χ at which a trial phase first falls below the tangent plane of the solution ln ψ_i."""
    own, psi = np.exp(logs), float(np.exp(logsumexp(logs)))
    full = np.exp(brentq(lambda x: logsumexp(logs + np.exp(x) * sizes), -40, 10))
    least = np.inf
    for rho in np.append(full * expit(np.linspace(-7, 9, 120)), -np.geomspace(full / 1e3, 30, 150)):
        trial = np.exp(logs + rho * sizes)
        gain = trial.sum() - psi
        if abs(gain) > 1e-3 * psi:
            chains = (trial * rho - (trial - own) / sizes).sum()
            solvent = (1 - psi - gain) * np.log1p(-gain / (1 - psi)) + gain
            least = min(least, (chains + solvent) / gain**2)
    return float(least)
