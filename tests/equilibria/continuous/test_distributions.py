import numpy as np
import pytest
from scipy import stats

from glcpipe.equilibria.continuous import (
    Ensemble,
    Gamma,
    Gaussian,
    InvalidMixture,
    LogNormal,
    Tabulated,
    averages,
    schulz_flory,
    wesslau,
)


@pytest.mark.parametrize(
    "distribution",
    [Gaussian(400, 30), Gamma(400, 30, 350), Gamma(400, 60, 360), LogNormal(400, 90)],
)
def test_a_distribution_has_the_mean_and_spread_it_was_given(distribution):
    nodes = distribution.nodes(0.04)
    assert nodes.mean(np.ones_like(nodes.x)) == pytest.approx(1, abs=1e-9)
    assert nodes.mean(nodes.x) == pytest.approx(400, rel=1e-9)
    variance = nodes.mean((nodes.x - 400) ** 2)
    assert variance == pytest.approx(distribution.standard_deviation**2, rel=1e-8)


@pytest.mark.parametrize("k", [0.05, 1, 20, 1e4, 1e9])
def test_schulz_flory_averages(k):
    means = averages(schulz_flory(200, k))
    expected = 200, 200 * (k + 1) / k, 200 * (k + 2) / k
    assert (means.number, means.mass, means.z) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("dispersity", [1.01, 2, 20])
def test_log_normal_averages_rise_by_the_dispersity(dispersity):
    means = averages(wesslau(200, dispersity))
    expected = 200 * dispersity ** np.arange(3)
    assert (means.number, means.mass, means.z) == pytest.approx(expected, rel=1e-9)


def test_an_upper_limit_cuts_the_distribution():
    nodes = Ensemble(Gaussian(400, 30, upper=430)).nodes
    assert nodes.mean(nodes.x) == pytest.approx(stats.truncnorm(-np.inf, 1, 400, 30).mean())


def test_tables_give_back_the_distribution_they_sample():
    r, law = np.geomspace(0.01, 5000, 150), stats.gamma(2, 0, 200)
    for table in (
        Tabulated.from_cumulative(r, law.cdf(r)),
        Tabulated.from_density(r, r * law.pdf(r)),
    ):
        means = averages(table)
        assert (means.number, means.mass, means.z) == pytest.approx((200, 400, 600), rel=2e-4)


def test_a_table_with_a_gap_is_never_negative():
    table = Tabulated.from_cumulative([300, 310, 400, 410], [0, 0.5, 0.5, 1])
    assert table.density(np.array([250.0, 350.0, 450.0])).tolist() == [0, 0, 0]
    nodes = table.nodes(0.04)
    assert nodes.mean(1.0 * (nodes.x < 350)) == pytest.approx(0.5)


def test_mass_and_volume_become_moles():
    """Equal masses, then equal volumes, of hexane and hexadecane (0.664 and 0.777 at 60 °F)."""
    curve = Tabulated.from_cumulative([341.4, 342.4, 559.5, 560.5], [0, 0.5, 0.5, 1])
    for basis, ratio in ("mass", 226.44 / 86.18), ("volume", 226.44 / 86.18 * 0.664 / 0.777):
        nodes = Ensemble(curve, basis=basis).nodes
        assert nodes.mean(1.0 * (nodes.x < 400)) == pytest.approx(ratio / (1 + ratio), abs=2e-3)


@pytest.mark.parametrize(
    "build",
    [
        lambda: Gaussian(400, 0),
        lambda: Gaussian(400, 200),
        lambda: Gaussian(float("nan"), 1),
        lambda: Gamma(400, 30, 410),
        lambda: schulz_flory(200, 0),
        lambda: wesslau(200, 1),
        lambda: Gaussian(400, 3, upper=100).nodes(0.1),
        lambda: Tabulated.from_cumulative([1, 2, 3], [0, 0.6, 0.5]),
        lambda: Tabulated.from_density([2, 1], [1, 1]),
        lambda: Ensemble(Gaussian(4000, 30)).nodes,
    ],
)
def test_what_cannot_be_is_refused(build):
    with pytest.raises(InvalidMixture):
        build()
