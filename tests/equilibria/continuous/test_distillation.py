import numpy as np
import pytest
from scipy import stats

from glcpipe.equilibria.continuous import InvalidMixture, alkanes, distil

TIME = np.linspace(0, 1200, 6001)
CARBONS = np.arange(6, 20)
STANDARDS = 60.0 * (CARBONS - 3), alkanes.boiling_point(CARBONS)


def peak(carbons):
    return stats.norm(60 * (carbons - 3), 2).pdf(TIME)


def test_area_is_mass_so_equal_peaks_hold_unequal_moles():
    result = distil(TIME, 5 + 0.001 * TIME + peak(8) + peak(16), *STANDARDS)
    cuts = np.interp([0.25, 0.75], result.distilled, result.boiling_points)
    assert cuts == pytest.approx([398.8, 560.0], abs=1.5)
    moles = result.ensemble().nodes
    assert moles.mean(1.0 * (moles.x < 450)) == pytest.approx(226.44 / (226.44 + 114.23), abs=1e-3)


def test_noise_adds_no_area():
    noise = np.random.default_rng(0).normal(0, 1e-4, len(TIME))
    result = distil(TIME, stats.norm(420, 40).pdf(TIME) + noise, *STANDARDS)
    found = np.interp([0.1, 0.5, 0.9], result.distilled, result.boiling_points)
    assert found == pytest.approx(
        np.interp(stats.norm(420, 40).ppf([0.1, 0.5, 0.9]), *STANDARDS), abs=0.5
    )


@pytest.mark.parametrize(
    ("response", "standards", "words"),
    [
        (0 * TIME, STANDARDS, "no area"),
        (-peak(8), STANDARDS, "no area"),
        (peak(8), (STANDARDS[0] / 60, STANDARDS[1]), "units of time"),
        (peak(8), (STANDARDS[0], STANDARDS[1][::-1]), "in order"),
    ],
)
def test_what_cannot_be_a_distillation_is_refused(response, standards, words):
    with pytest.raises(InvalidMixture, match=words):
        distil(TIME, response, *standards)
