"""Alberty, J. Chem. Phys. 92, 5467 (1990)."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

from glcpipe.equilibria.series import (
    ALKANES,
    ALKENES,
    ALKYNES,
    Distribution,
    Divergent,
    Isomers,
    Pressures,
    Unreachable,
    UnusableData,
    distribution_at,
    fit_distribution,
    pressures_for,
)

R = 8.314462618
every_series = st.sampled_from([ALKANES, ALKENES, ALKYNES])


@pytest.mark.parametrize(
    ("series", "a_over_rt", "printed"),
    [
        (ALKANES, 0.431, (2.54, 1.98, 2, 4.08)),
        (ALKANES, 1.05, (3.85, 3.32, 3, 6.70)),
        (ALKANES, 2.25, (10.49, 9.98, 10, 19.98)),  # misprinted as 10.05 and 19.10
        (ALKENES, 1, (5.49, 3.96, 4, 8.35)),
        (ALKENES, 2, (10.28, 8.77, 9, 17.75)),
        (ALKYNES, 2, (10.28, 8.77, 9, 17.75)),
    ],
)
def test_tables_i_and_ii(series, a_over_rt, printed):
    found = Distribution(series, a_over_rt)
    assert (found.mean, found.standard_deviation, found.mass_mode, found.mass_mean) == approx(
        printed, abs=0.02
    )


@given(every_series, st.floats(-8, 4).filter(lambda a: abs(a) > 1e-6))
def test_closed_forms_equal_direct_sums(series, a_over_rt):
    n = np.arange(series.first, 4000)
    x = brentq(lambda x: np.exp(n * math.log(x) - a_over_rt).sum() - 1, 1e-9, 0.995, xtol=1e-17)
    moles = np.exp(n * math.log(x) - a_over_rt)
    masses = n * moles / (n @ moles)
    found = Distribution(series, a_over_rt)
    assert found.mole_fractions(n[:50]) == approx(moles[:50], rel=1e-9)
    assert found.mass_fractions(n[:50]) == approx(masses[:50], rel=1e-9)
    assert found.mean == approx(n @ moles)
    assert found.standard_deviation**2 == approx((n - n @ moles) ** 2 @ moles)
    assert found.mass_mean == approx(n @ masses)
    assert found.mass_mode == n[masses.argmax()]


@pytest.mark.parametrize("series", [ALKANES, ALKENES])
def test_extreme_parameters_reach_their_limits(series):
    long, short = Distribution(series, 700), Distribution(series, -600)
    assert (long.mean, long.standard_deviation, long.mass_mean / 2) == approx([math.exp(700)] * 3)
    assert long.mole_fractions(10) == approx(math.exp(-700), rel=1e-9, abs=0)
    second = math.exp(-600 / series.first)
    assert short.mole_fractions([0, series.first, series.first + 1]) == approx(
        [0, 1, second], rel=1e-9, abs=0
    )
    assert Distribution(series, -1e6).mass_mean == series.first
    for impossible in (710, math.nan):
        with pytest.raises(Unreachable):
            Distribution(series, impossible)


@pytest.mark.parametrize("series", [ALKANES, ALKENES, ALKYNES])
def test_the_distribution_obeys_mass_action(series):

    a, b, temperature, pressures = 9e3, 41e3, 700.0, Pressures(3e5, 2e3)
    y = distribution_at(series, a, temperature, pressures).mole_fractions([3, 4, 7]) * 3
    gibbs = a + b * np.array([3, 4, 7])
    # C3 + C4 = C7 + extra_hydrogen H2
    constant = math.exp(-(gibbs[2] - gibbs[0] - gibbs[1]) / (R * temperature))
    assert y[2] * 0.02**series.extra_hydrogen / (y[0] * y[1]) == approx(constant)


@given(every_series, st.floats(2.01, 40))
def test_the_inverse_gives_the_wanted_mean(series, mean):
    intercept = 60e3 if series == ALKYNES else -20e3
    pressures = pressures_for(Distribution.with_mean(series, mean), intercept, 800.0, 2e5)
    assert distribution_at(series, intercept, 800.0, pressures).mean == approx(mean)
    assert series == ALKENES or pressures.hydrogen + pressures.hydrocarbons == approx(2e5)


def test_alkynes_have_a_longest_distribution():
    with pytest.raises(Unreachable, match=r"at most a/RT = -1\.386"):  # ln(½ × ½)
        pressures_for(Distribution(ALKYNES, 0), 0.0, 900.0)


@pytest.mark.parametrize(
    ("series", "a_over_rt", "temperature", "printed", "factor"),
    [
        (ALKANES, 1.05, 500, 4.31e-6, 1.2),
        (ALKANES, 1.05, 1000, 1.23e-3, 1.4),
        (ALKANES, 1.05, 1500, 8.65e-3, 1.8),
        (ALKENES, 1, 500, 3.58e-3, 2.5),
        (ALKENES, 1, 600, 0.16, 1.7),
        (ALKENES, 1, 700, 2.29, 1.3),
    ],
)
def test_built_in_groups_give_the_printed_pressures_roughly(
    series, a_over_rt, temperature, printed, factor
):
    """The paper's line goes through other and more groups, so these pin the documented gap."""
    intercept = Isomers.of().line(series, temperature).intercept
    pressures = pressures_for(Distribution(series, a_over_rt), intercept, temperature)
    assert 1 < (pressures.hydrogen or pressures.hydrocarbons) / 1e5 / printed < factor


@pytest.mark.parametrize("series", [ALKANES, ALKENES])
def test_the_fit_covers_the_truth_95_times_in_100(series):
    rng, n = np.random.default_rng(1), np.array([5, 6, 7, 9, 10, 11, 12])
    truth = 50 * Distribution(series, 0.5).mole_fractions(n)
    fits = [fit_distribution(series, n, truth * rng.lognormal(0, 0.03, 7)) for _ in range(2000)]
    covered = [abs(fit.distribution.a_over_rt - 0.5) < fit.expanded_uncertainty for fit in fits]
    assert 0.93 < np.mean(covered) < 0.97


def test_a_product_that_is_no_distribution_is_refused():
    with pytest.raises(Divergent):
        fit_distribution(ALKANES, np.arange(1, 5), np.array([1.0, 2, 3, 4]))
    with pytest.raises(UnusableData, match="needs 3"):
        fit_distribution(ALKANES, np.arange(1, 5), np.array([2.0, 1, 0, 0]))
