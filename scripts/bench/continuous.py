"""Continuous thermodynamics beside pseudocomponents: CPU time against accuracy.

Both go through the same solver, so that only the description of the mixture differs. The error
is that of the new phase's amount, against a separate calculation with 8,000 components.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import stats

from glcpipe.equilibria import continuous
from glcpipe.equilibria.continuous.distributions import Nodes
from scripts import discrete_mixtures as discrete
from scripts.discrete_mixtures import Array

_OIL, _POLYMER = stats.gamma(4, 350, 25), stats.gamma(2, 0, 200)


@dataclass(frozen=True)
class _Bars(continuous.Distribution):
    """Pseudocomponents as a lab cuts them: equal amounts, each at its median."""

    sizes: Array

    def nodes(self, step: float, breaks: tuple[float, ...] = ()) -> Nodes:
        return Nodes(self.sizes, np.zeros_like(self.sizes)).weighted()

    def log_density(self, x: Array) -> Array:
        return np.where(np.isin(x, self.sizes), np.inf, -np.inf)

    def edges(self) -> Array:
        return self.sizes


def _flash(oil: continuous.Distribution) -> float:
    mixture = continuous.Mixture([continuous.Ensemble(oil)], vapour_pressure="trouton")
    return continuous.flash(mixture, 440, 101325).vapour_fraction


def _split(polymer: continuous.Distribution) -> float:
    return continuous.split(polymer, 0.05, 0.65).phases[-1].amount


def _exact() -> tuple[float, float]:
    tau, logs = discrete.components(_OIL, 350, 1500, 8000)
    vapour = discrete.rachford_rice(np.exp(logs), discrete.trouton(tau, 440) / 101325)
    sizes, logs = discrete.components(_POLYMER, 1e-6, 1e4, 8000)
    return vapour, discrete.split(sizes, 0.05 * np.exp(logs), 0.65)[0]


def _cells(work: Callable[[], float], exact: float) -> str:
    times = []
    for _ in range(15):
        start = time.process_time()
        answer = work()
        times.append(time.process_time() - start)
    return f"{1e3 * np.median(times):12.1f}{abs(answer - exact):8.0e}"


def main() -> None:
    feeds: dict[str, list[continuous.Distribution]] = {
        f"{count} pseudocomponents": [
            _Bars(law.ppf((np.arange(count) + 0.5) / count)) for law in (_OIL, _POLYMER)
        ]
        for count in (5, 20, 100, 1000, 10000)
    }
    feeds["continuous"] = [continuous.Gamma(450, 50, 350), continuous.schulz_flory(200, 1)]
    vapour, rich = _exact()
    print(f"{'':24}{'flash / ms':>12}{'error':>8}{'split / ms':>12}{'error':>8}")
    for name, (oil, polymer) in feeds.items():
        cells = _cells(partial(_flash, oil), vapour), _cells(partial(_split, polymer), rich)
        print(f"{name:24}{''.join(cells)}")


if __name__ == "__main__":
    main()
