import math

import numpy as np
import pytest
from scipy import stats
from thermo.unifac import UNIFAC

from glcpipe.equilibria.continuous import (
    Component,
    Ensemble,
    Gamma,
    Gaussian,
    InvalidMixture,
    Mixture,
    NotConverged,
    OutOfReach,
    ThirdPhase,
    bubble_point,
    component,
    dew_point,
    flash,
    flash_to_fraction,
    numerics,
)
from glcpipe.equilibria.continuous.families import FAMILIES
from scripts import discrete_mixtures as discrete

ATM = 101325.0
NAPHTHA = Mixture([Ensemble(Gaussian(400, 30))], vapour_pressure="trouton")


def test_bubble_and_dew_points_of_a_gaussian_have_a_closed_form():
    """With Trouton's rule, ln(P/atm) = A(1 − mean/T) ± (A σ/T)²/2."""
    for point, sign in (bubble_point, 1), (dew_point, -1):
        pressure = ATM * math.exp(10.6 * (1 - 400 / 380) + sign * (10.6 * 30 / 380) ** 2 / 2)
        assert point(NAPHTHA, temperature=380).pressure == pytest.approx(pressure, rel=1e-10)
        assert point(NAPHTHA, pressure=pressure).temperature == pytest.approx(380, rel=1e-10)
    bubble = bubble_point(NAPHTHA, temperature=380)
    assert bubble.vapour @ NAPHTHA.boiling_points == pytest.approx(400 - 10.6 * 30**2 / 380)


@pytest.mark.parametrize("activity", ["ideal", "flory-huggins"])
@pytest.mark.parametrize("temperature", [435, 460, 490])
def test_flash_agrees_with_thousands_of_components(activity, temperature):
    tau, logs = discrete.components(stats.gamma(4, 350, 25), 350, 1500, 5000)
    # UNIFAC's volumes of CH3 and CH2.
    sizes = 2 * 0.9011 + 0.6744 * (FAMILIES["paraffins"].carbon_number(tau) - 2)
    gammas = discrete.flory_huggins(sizes if activity != "ideal" else np.ones_like(tau))
    share, liquid = discrete.flash(np.exp(logs), discrete.trouton(tau, temperature) / ATM, gammas)
    mixture = Mixture([Ensemble(Gamma(450, 50, 350))], activity, "trouton")
    state = flash(mixture, temperature, ATM)
    assert 0 < share < 1
    assert state.vapour_fraction == pytest.approx(share, abs=1e-7)
    assert state.liquid @ mixture.boiling_points == pytest.approx(liquid @ tau, rel=1e-7)
    both = (1 - state.vapour_fraction) * state.liquid + state.vapour_fraction * state.vapour
    assert np.abs(both - np.exp(mixture.log_feed)).sum() < 1e-12


def test_ensembles_and_a_solvent_agree_with_thermos_unifac():
    solvent = component("2-butanone", 0.3, 370)
    laws = {"paraffins": (0.4, 400, 20), "aromatics": (0.3, 460, 8)}
    parts = [Ensemble(Gaussian(mean, sd), name, moles) for name, (moles, mean, sd) in laws.items()]
    state = flash(Mixture([solvent, *parts], "unifac", "trouton"), 385, ATM)

    feed, pressures = [0.3], [*solvent.vapour_pressure(np.array([385.0]))]
    groups = [dict(solvent.groups)]
    for name, (moles, mean, sd) in laws.items():
        tau, logs = discrete.components(stats.norm(mean, sd), mean - 5.5 * sd, mean + 5.5 * sd, 20)
        feed += [*(moles * np.exp(logs))]
        pressures += [*discrete.trouton(tau, 385)]
        counts = FAMILIES[name].groups(tau)
        groups += [{g: n[at] for g, n in counts.items() if n[at]} for at in range(len(tau))]
    model = UNIFAC.from_subgroups(385.0, feed, groups, version=0)
    share, liquid = discrete.flash(
        np.array(feed),
        np.array(pressures) / ATM,
        lambda x: np.array(model.to_T_xs(385.0, x.tolist()).gammas()),
    )
    assert 0.05 < share < 0.95
    assert (state.vapour_fraction, state.liquid[0]) == pytest.approx((share, liquid[0]), abs=1e-6)


def test_one_phase_is_an_answer():
    assert [flash(NAPHTHA, t, ATM).state for t in (387, 388, 411, 412)] == [
        "liquid", "vapour and liquid", "vapour and liquid", "vapour",
    ]  # fmt: skip
    assert flash(NAPHTHA, 300, ATM).liquid == pytest.approx(np.exp(NAPHTHA.log_feed))


@pytest.mark.parametrize("activity", ["ideal", "flory-huggins", "unifac"])
def test_the_specifications_of_a_flash_are_each_others_inverse(activity):
    mixture = Mixture(
        [Ensemble(Gaussian(330, 10)), Ensemble(Gaussian(700, 40), "aromatics", 0.2)], activity
    )
    for share in 1e-6, 0.5, 0.999:
        temperature = flash_to_fraction(mixture, share, pressure=ATM).temperature
        assert flash(mixture, temperature, ATM).vapour_fraction == pytest.approx(share, abs=1e-8)


def test_a_dew_of_very_large_molecules_converges():
    parts = [Ensemble(Gaussian(400, 20)), Ensemble(Gamma(420, 25, 360), "aromatics")]
    dew = dew_point(Mixture([*parts, component("acetone", 1)], "unifac"), pressure=ATM)
    assert np.exp(dew.mixture.log_feed - dew.log_ratio).sum() == pytest.approx(1)
    assert dew.pressure == pytest.approx(ATM)


def test_a_pure_compound_boils_at_its_boiling_point():
    hexane = Mixture([component("hexane", 1)])
    for point in bubble_point, dew_point:
        assert point(hexane, pressure=ATM).temperature == pytest.approx(341.87, abs=0.1)


def test_a_second_liquid_is_a_named_error():
    wet = Mixture([Ensemble(Gaussian(400, 20)), component("water", 1, 330)], "unifac")
    with pytest.raises(ThirdPhase):
        flash(wet, 300, ATM)


def test_steam_with_a_little_oil_condenses_as_water():
    wet = Mixture(
        [Ensemble(Gaussian(350, 5), amount=0.05), component("water", 0.95, 370)], "unifac"
    )
    dew = dew_point(wet, temperature=373.15)
    assert dew.liquid[-1] > 0.999
    assert dew.pressure == pytest.approx(101418 / 0.95, rel=2e-3)


def test_a_supercritical_component_is_refused():
    with pytest.raises(OutOfReach, match="critical"):
        flash(Mixture([*NAPHTHA.parts, component("ethane", 0.1, 400)]), 400, ATM)


def test_a_missing_unifac_parameter_is_refused():
    def made_of(groups):
        return Component("made-up", 1, 0.1, 400, lambda t: ATM + 0 * t, groups=groups)

    with pytest.raises(InvalidMixture, match="no parameter"):
        flash(Mixture([made_of({58: 1}), made_of({16: 1, 67: 1})], "unifac"), 400, ATM)
    with pytest.raises(InvalidMixture, match="no UNIFAC groups"):
        flash(Mixture([made_of({})], "unifac"), 400, ATM)


def test_failure_to_converge_is_a_named_error(monkeypatch):
    monkeypatch.setattr(numerics, "_SUBSTITUTIONS", 1)
    with pytest.raises(NotConverged):
        flash(Mixture(NAPHTHA.parts, "flory-huggins"), 400, ATM)
