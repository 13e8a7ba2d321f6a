import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, stats

from glcpipe.physics.column import compressibility_factor
from glcpipe.physics.regression import fit_line


@given(st.floats(1, 20))
def test_outlet_pressure_over_j_is_the_mean_along_the_column(ratio):
    mean, _ = integrate.quad(lambda x: np.sqrt(ratio**2 - (ratio**2 - 1) * x), 0, 1)
    assert 1 / compressibility_factor(ratio * 1e5, 1e5) == approx(mean)


def test_fit_line_agrees_with_scipy():
    x, y = np.random.default_rng(0).normal(3, 1, (2, 7))
    line, expected = fit_line(x, y), stats.linregress(x, y)
    assert (line.slope, line.intercept, line.slope_error, line.intercept_error) == approx(
        (expected.slope, expected.intercept, expected.stderr, expected.intercept_stderr)
    )
    assert line.covariance == approx(np.polyfit(x, y, 1, cov=True)[1][0, 1])
