import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad
from scipy.optimize import brentq

from glcpipe.equilibria.continuous import (
    Chi,
    Gaussian,
    InvalidMixture,
    NotConverged,
    OutOfReach,
    Tabulated,
    ThirdPhase,
    averages,
    cloud_point,
    critical_point,
    fractionate,
    precipitation_threshold,
    schulz_flory,
    spinodal,
    split,
    tie_lines,
    wesslau,
)
from scripts import discrete_mixtures as discrete
from scripts import sweep_continuous as sweep

POLYMER = schulz_flory(200, 1)
LAW = stats.gamma(2, 0, 200)


@pytest.mark.parametrize(
    ("polymer", "law", "fraction", "chi"),
    [
        (POLYMER, LAW, 0.05, 0.65),
        (POLYMER, LAW, 0.3, 0.8),
        (wesslau(50, 2), stats.lognorm(math.sqrt(math.log(2)), 0, 50 * math.sqrt(2)), 0.01, 0.9),
        (Gaussian(100, 10), stats.norm(100, 10), 0.1, 0.75),
    ],
)
def test_split_agrees_with_thousands_of_components(polymer, law, fraction, chi):
    sizes, logs = discrete.components(law, law.ppf(1e-14), law.isf(1e-14), 2000)
    lean, rich = split(polymer, fraction, chi).phases
    expected = discrete.split(sizes, fraction * np.exp(logs), chi)
    assert (rich.amount, lean.polymer_fraction, rich.polymer_fraction) == pytest.approx(
        expected, abs=1e-7
    )


@pytest.mark.parametrize("seed", range(48))
def test_a_slice_of_the_sweep(seed):
    _, deviation, imbalance = sweep.trial(seed)
    assert deviation < sweep.AGREEMENT
    assert imbalance < sweep.BALANCE


def test_the_sweep_sees_a_wrong_answer():
    state, bars = split(POLYMER, 0.05, 0.65), discrete.components(LAW, 1e-6, 1e5, 2000)
    assert sweep.deviation(replace(state, chi=0.651), *bars) > sweep.AGREEMENT
    assert sweep.deviation(replace(state, phases=(state.feed,)), *bars) == math.inf


def test_a_narrow_distribution_has_the_flory_huggins_critical_point():
    narrow, fraction, chi = schulz_flory(100, 1e8), 1 / 11, (1 + 0.1) ** 2 / 2
    critical = critical_point(narrow)
    assert (critical.polymer_fraction, critical.chi) == pytest.approx((fraction, chi), rel=1e-7)
    # The same point, from the phase equations alone.
    threshold = precipitation_threshold(narrow)
    assert threshold.chi == pytest.approx(chi, rel=1e-7)
    assert threshold.polymer_fraction == pytest.approx(fraction, rel=1e-3)


def test_cloud_curve_shadow_and_spinodal_meet_at_the_critical_point():
    critical = critical_point(POLYMER)
    cloud = cloud_point(POLYMER, critical.polymer_fraction)
    assert critical.stable
    assert (cloud.chi, cloud.shadow_fraction) == pytest.approx(
        (critical.chi, critical.polymer_fraction)
    )
    assert cloud_point(POLYMER, 0.02).chi < spinodal(POLYMER, 0.02)
    assert precipitation_threshold(POLYMER).polymer_fraction < critical.polymer_fraction


def test_the_split_opens_as_a_square_root_at_the_critical_point():
    critical, gaps = critical_point(POLYMER), []
    for depth in 1e-10, 1e-8:
        lean, rich = split(POLYMER, critical.polymer_fraction, critical.chi + depth).phases
        gaps.append(rich.polymer_fraction - lean.polymer_fraction)
        assert rich.amount == pytest.approx(0.5, abs=0.01)
    assert gaps[1] / gaps[0] == pytest.approx(10, rel=1e-3)


@pytest.mark.parametrize("fraction", [1e-6, 1e-3, 0.2, 0.9])
def test_the_schulz_flory_cloud_point_has_a_closed_form(fraction):
    """The shadow is the feed stretched by s: it has s² times the polymer, s times the chains."""

    def chi(stretch):
        shadow = fraction * stretch**2
        solvent = math.log((1 - shadow) / (1 - fraction))
        return ((1 - 1 / stretch) / 200 - solvent) / (2 * (shadow - fraction))

    def solvent_potential(stretch):
        shadow = fraction * stretch**2
        entropy = math.log((1 - shadow) / (1 - fraction)) + shadow - fraction
        return entropy - fraction * (stretch - 1) / 200 + chi(stretch) * (shadow**2 - fraction**2)

    bracket = (1.1, 0.999 / math.sqrt(fraction)) if fraction < 0.05 else (1e-4, 0.9)
    stretch = brentq(solvent_potential, *bracket, xtol=1e-15)
    cloud = cloud_point(POLYMER, fraction)
    found = cloud.chi, cloud.shadow_fraction, cloud.shadow_mass_average
    assert found == pytest.approx((chi(stretch), fraction * stretch**2, 400 * stretch), rel=1e-6)
    assert [len(split(POLYMER, fraction, cloud.chi + d).phases) for d in (-1e-7, 1e-7)] == [1, 2]


def test_a_collapsed_polymer_leaves_only_its_shortest_chains_behind():
    lean, rich = split(schulz_flory(1e6, 1), 0.01, 5).phases
    psi = rich.polymer_fraction
    rho, odds = math.log(1 - psi) + 10 * psi, rich.amount / lean.amount
    share = quad(lambda r: r / 1e12 / (1 + odds * math.exp(rho * r)), 0, 30, epsabs=0)[0]
    assert lean.polymer_share / share == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(("polymer", "fraction"), [(Gaussian(1e5, 10), 0.01), (POLYMER, 0.999)])
def test_a_nonsolvent_hardly_swells_the_polymer(polymer, fraction):
    psi = split(polymer, fraction, 9).phases[1].polymer_fraction
    moles = psi / averages(polymer).number
    assert math.log(1 - psi) + psi - moles + 9 * psi**2 == pytest.approx(0, abs=0.02)


def test_a_bimodal_polymer_gives_three_liquids():
    """Two chain lengths do so if one is over about ten times the other."""
    polymer = Tabulated.from_cumulative([9.999, 10.001, 999.9, 1000.1], [0, 0.99, 0.99, 1])
    state = split(polymer, 0.22, 0.88)
    assert len(state.phases) == 3
    assert not critical_point(polymer).stable
    assert sweep.deviation(state, np.array([10.0, 1000.0]), np.log([0.99, 0.01])) < sweep.AGREEMENT
    with pytest.raises(ThirdPhase, match="Step 1"):
        fractionate(polymer, 0.22, chis=[state.chi])


def test_failure_to_converge_is_a_named_error(monkeypatch):
    monkeypatch.setattr(tie_lines, "TOLERANCE", 0)
    with pytest.raises(NotConverged):
        split(POLYMER, 0.05, 0.65)


@pytest.mark.parametrize(("fraction", "chi"), [(0, 0.6), (1, 0.6), (0.1, math.nan), (0.1, 99)])
def test_an_impossible_solution_is_refused(fraction, chi):
    with pytest.raises(InvalidMixture):
        split(POLYMER, fraction, chi)


def test_chi_has_a_temperature_only_where_it_can():
    assert Chi(0.2, 90).temperature(0.5) == pytest.approx(300)
    assert Chi(2.0, -450).temperature(0.5) == pytest.approx(300)
    assert math.isnan(Chi(0.2, 90).temperature(0.1))
    assert math.isnan(Chi(0.6).temperature(0.6))


@pytest.mark.parametrize("method", ["precipitation", "solution"])
def test_fractions_have_the_wanted_yields_and_sum_to_the_feed(method):
    fractions = fractionate(POLYMER, 0.01, method, yields=[0.1, 0.3, 0.2, 0.25]).fractions
    assert [each.share for each in fractions] == pytest.approx(
        [0.1, 0.3, 0.2, 0.25, 0.15], abs=1e-8
    )
    r = np.geomspace(1, 5000, 50)
    assert sum(each.share * each.polymer.density(r) for each in fractions) == pytest.approx(
        LAW.pdf(r), rel=1e-8
    )
    means = [averages(each.polymer) for each in fractions]
    assert sum(f.share / m.number for f, m in zip(fractions, means, strict=True)) == pytest.approx(
        1 / 200, rel=1e-8
    )
    masses = [each.mass for each in means]
    assert masses == sorted(masses, reverse=method == "precipitation")


@pytest.mark.parametrize(
    ("method", "chis"), [("precipitation", [0.62, 0.7]), ("solution", [0.7, 0.62])]
)
def test_fractionation_agrees_with_discrete_steps(method, chis):
    sizes, logs = discrete.components(LAW, 1e-5, 1e4, 300)
    amounts, volume, expected = 0.02 * np.exp(logs), 1.0, []
    for chi in chis:
        share, lean, rich = discrete.split(sizes, amounts / volume, chi)
        rho = math.log((1 - rich) / (1 - lean)) + 2 * chi * (rich - lean)
        in_rich = amounts * share / (share + (1 - share) * np.exp(-rho * sizes))
        taken = in_rich if method == "precipitation" else amounts - in_rich
        expected += [taken.sum() / 0.02, taken @ sizes / taken.sum()]
        amounts = amounts - taken
        volume *= 1 - share if method == "precipitation" else 1
    fractions = fractionate(POLYMER, 0.02, method, chis=chis).fractions[:2]
    found = [value for each in fractions for value in (each.share, averages(each.polymer).mass)]
    assert found == pytest.approx(expected, rel=1e-6)


def test_a_step_that_stays_one_phase_gives_no_fraction():
    result = fractionate(POLYMER, 0.02, chis=[0.4, 0.6])
    assert [each.step for each in result.fractions] == [2, 0]


def test_a_yield_that_no_chi_gives_is_a_named_error():
    with pytest.raises(OutOfReach, match="more dilute"):
        fractionate(POLYMER, 0.3, yields=[0.2])
