import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from glcpipe.report.numbers import parse, percent, rounded, significant, with_uncertainty

magnitudes = st.floats(1e-12, 1e15)


@pytest.mark.parametrize(
    ("value", "uncertainty", "printed"),
    [
        (10.05762, 0.027, "10.058 ± 0.027"),  # GUM 7.2.6
        (100.02147, 0.00035, "100.02147 ± 0.00035"),  # GUM 7.2.2
        (-2417.0, 996.0, "−2400 ± 1000"),
        (-0.0004, 0.12, "0.00 ± 0.12"),
        (0.0, 0.12, "0.00 ± 0.12"),
        (3.2e-7, 4.4e-8, "(3.20 ± 0.44) × 10⁻⁷"),
        (1.23456, 0.0, "1.235"),
        (1.23456, math.nan, "1.235"),
        (math.nan, 1.0, "–"),
    ],
)
def test_a_value_is_rounded_to_its_uncertainty(value, uncertainty, printed):
    assert with_uncertainty(value, uncertainty) == printed


@given(magnitudes, st.sampled_from([-1, 1]), st.integers(1, 8))
def test_significant_digits_are_the_nearest(size, sign, digits):
    expected = float(f"{sign * size:.{digits - 1}e}")
    assert parse(significant(sign * size, digits)) == pytest.approx(expected, rel=1e-12)


@given(magnitudes, st.floats(1e-5, 3))
def test_rounding_loses_little_of_the_uncertainty(value, relative):
    assert abs(parse(rounded(value, relative * value)) - value) <= 0.051 * relative * value


def test_a_change_that_rounds_to_nothing_has_no_sign():
    assert percent(1e-6, signed=True) == percent(-1e-6, signed=True) == "0.0\xa0%"
