"""Random flashes and splits, each checked by a discrete calculation of 4,000 components.

Run as `python -m scripts.sweep_continuous [STATES]`. It exits with status 1 if any is wrong.
"""

import math
import sys
from collections import Counter

import numpy as np
from scipy import stats
from scipy.special import logsumexp

from glcpipe.equilibria import continuous
from glcpipe.findings import GlcError
from scripts import discrete_mixtures as discrete

COMPONENTS = 4000
AGREEMENT, BALANCE = 1e-4, 1e-8


def trial(seed: int) -> tuple[str, float, float]:
    """What was found at this state, its deviation from the discrete answer and its imbalance."""
    random = np.random.default_rng([1988, seed])
    return _flash(random) if seed % 4 == 0 else _split(random, near_critical=seed % 4 == 1)


def _flash(random: np.random.Generator) -> tuple[str, float, float]:
    mean = random.uniform(330, 650)
    spread = mean * 10 ** random.uniform(-2.5, -1)
    temperature, pressure = mean + 5 * spread**2 / mean * random.normal(), 101325.0
    shape, width = random.uniform(2, 20), math.sqrt(math.log1p((spread / mean) ** 2))
    origin = mean - spread * math.sqrt(shape)
    own, law = [
        (continuous.Gaussian(mean, spread), stats.norm(mean, spread)),
        (
            continuous.Gamma(mean, spread, origin),
            stats.gamma(shape, origin, spread / math.sqrt(shape)),
        ),
        (
            continuous.LogNormal(mean, spread),
            stats.lognorm(width, 0, mean * math.exp(-(width**2) / 2)),
        ),
    ][random.integers(3)]
    mixture = continuous.Mixture([continuous.Ensemble(own)], vapour_pressure="trouton")
    state = continuous.flash(mixture, temperature, pressure)
    tau, logs = discrete.components(law, law.ppf(1e-14), law.isf(1e-14), COMPONENTS)
    expected = discrete.rachford_rice(np.exp(logs), discrete.trouton(tau, temperature) / pressure)
    share = state.vapour_fraction
    balance = np.abs((1 - share) * state.liquid + share * state.vapour - np.exp(mixture.log_feed))
    return f"flash: {state.state}", abs(share - expected), float(balance.sum())


def _split(random: np.random.Generator, *, near_critical: bool) -> tuple[str, float, float]:
    chains, k = 10 ** random.uniform(0.7, 4.5), 10 ** random.uniform(-0.6, 3)
    polymer: continuous.Distribution
    if random.random() < 0.6:
        polymer, law = continuous.schulz_flory(chains, k), stats.gamma(k + 1, 0, chains / k)
        limits = max(law.ppf(1e-30), 1e-9 * chains), law.isf(1e-30) * 1e6 ** (1 / (k + 1))
    else:
        polymer = continuous.wesslau(chains, 1 + 1 / k)
        law = stats.lognorm(math.sqrt(math.log1p(1 / k)), 0, chains * math.sqrt(1 + 1 / k))
        limits = tuple(polymer.edges()[[0, -1]])  # its cloud point depends on where it ends
    critical = continuous.critical_point(polymer)
    if near_critical:
        fraction = critical.polymer_fraction * (
            1 + random.choice([-1, 1]) * 10 ** random.uniform(-6, -1)
        )
        chi = critical.chi + random.choice([-1, 1, 1, 1]) * 10 ** random.uniform(-7, -2)
    else:
        fraction = 10 ** random.uniform(-4, -0.2)
        chi = 0.5 + (critical.chi - 0.5) * 10 ** random.uniform(-0.2, 1.1)
    state = continuous.split(polymer, fraction, chi)
    kind = f"split{' near the critical point' * near_critical}: {len(state.phases)} phase(s)"
    return (
        kind,
        deviation(state, *discrete.components(law, *limits, COMPONENTS)),
        _imbalance(state),
    )


def deviation(state: continuous.Split, sizes: discrete.Array, logs: discrete.Array) -> float:
    """Infinite for a trivial root, or for a state that is not the stable one."""
    liquids, miss = (logs + math.log(state.feed.polymer_fraction))[None], 0.0
    if len(state.phases) > 1:
        guess = np.array(state.partition.offsets), np.array(state.partition.slopes)
        volumes, liquids, residual = discrete.polish(sizes, liquids[0], state.chi, *guess)
        fractions = np.exp(logsumexp(liquids, axis=1))
        if residual > 1e-11 or np.diff(fractions).min() < 1e-6 * fractions.max():
            return math.inf
        own = [(phase.amount, phase.polymer_fraction) for phase in state.phases]
        miss = float(np.abs(np.transpose(own) - [volumes, fractions]).max())
    least = min(discrete.least_chi(sizes, each) for each in liquids if logsumexp(each) > -25)
    return miss if least > state.chi * (1 - 1e-6) else math.inf


def _imbalance(state: continuous.Split) -> float:
    """In volume, polymer and number of chains (Eqs. 34 and 36), and in the mass average."""

    def contents(phase: continuous.liquid_liquid.Phase) -> discrete.Array:
        means, polymer = continuous.averages(phase.polymer), phase.amount * phase.polymer_fraction
        return np.array([phase.amount, polymer, polymer / means.number, polymer * means.mass])

    return float(np.abs(sum(map(contents, state.phases)) / contents(state.feed) - 1).max())


def main() -> None:
    counts: Counter[str] = Counter()
    worst = np.zeros(2)
    for seed in range(int(sys.argv[1]) if len(sys.argv) > 1 else 1000):
        try:
            kind, miss, imbalance = trial(seed)
        except GlcError as error:
            kind, miss, imbalance = str(error), math.inf, math.inf
        if not (miss < AGREEMENT and imbalance < BALANCE):
            print(f"State {seed}: {kind}; deviation {miss:.1e}, imbalance {imbalance:.1e}")
            kind = "wrong or failed"
        counts[kind] += 1
        worst = np.maximum(worst, [miss, imbalance])
    for kind, count in sorted(counts.items()):
        print(f"{count:5d}  {kind}")
    print(f"Largest deviation {worst[0]:.1e}, largest imbalance {worst[1]:.1e}")
    sys.exit(1 if counts["wrong or failed"] else 0)


if __name__ == "__main__":
    main()
