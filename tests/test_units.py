import pytest
from hypothesis import given
from hypothesis import strategies as st

from glcpipe.units import Dimension as D
from glcpipe.units import UnitError, conversion, parse_quantity


@pytest.mark.parametrize(
    ("texts", "dimension", "expected"),
    [
        (
            "40 °C; 40 C; 40 degC; 40 ℃; 40 ºC; 40 deg C; 40 ° C; 104 °F; 313.15 k",
            D.TEMPERATURE,
            313.15,
        ),
        (
            "760 Torr; 1 atm; 1.01325 bara; 101.325 KPA; 1013.25 mbar; 0.101325 MPa",
            D.PRESSURE,
            101325,
        ),
        ("760 mm Hg; 14.69595 psia; 101.325 kPa abs; 101.325 kPa(a)", D.PRESSURE, 101325),
        ("1 barg; 100 kPag; 100 kPa (g); 14.503774 psig; 1 bar gauge", D.GAUGE_PRESSURE, 1e5),
        ("60 cc/min; 60 mL min-1; 60 cm³·min⁻¹; 1 cm^3/s; 3.6 L/h; 60 ML/MIN", D.FLOW, 1e-6),
        ("60 sccm; 0.06 slm", D.STANDARD_FLOW, 1e-6),
        ("2 mins; 120 sec; 2 min.; 120000 ms", D.TIME, 120),
        ("1 gm; 1000 MG; 1e6 µg", D.MASS, 1e-3),
        ("1 cm3/g; 1 mL g−1; 1 L/kg", D.SPECIFIC_VOLUME, 1e-3),
        (
            "1 (cal/cm3)^0.5; 1 (cal/cm³)½; 2.0454828 MPa^0.5; 2.0454828 MPa1/2",
            D.SOLUBILITY_PARAMETER,
            2045.4828,
        ),
        ("1 D", D.DIPOLE, 3.33564e-30),
        ("1 Å3; 1 angstrom^3", D.VOLUME, 1e-30),
        ("1 eV; 96.48533 kJ/mol", D.ENERGY, 1.602177e-19),
        ("1 cal/mol/K; 4.184 J/(mol K); 4.184 J/mol K; 4.184 J mol-1 K-1", D.MOLAR_ENTROPY, 4.184),
        ("2 1/K; 2 K-1; 2 1/°C", D.PER_KELVIN, 2),
    ],
)
def test_lab_spellings(texts, dimension, expected):
    for text in texts.split("; "):
        assert parse_quantity(text, dimension) == pytest.approx(expected, rel=1e-6, abs=0), text


@pytest.mark.parametrize(
    ("unit", "dimension"),
    [
        ("", D.TIME),
        ("m", D.TIME),
        ("psig", D.PRESSURE),
        ("psi", D.GAUGE_PRESSURE),
        ("sccm", D.FLOW),
        ("mL/min", D.STANDARD_FLOW),
        ("10^3 Pa", D.PRESSURE),
        ("9**9**9**9", D.NUMBER),
    ],
)
def test_refused(unit, dimension):
    with pytest.raises(UnitError):
        conversion(unit, dimension)


def test_a_difference_has_no_zero_point():
    assert parse_quantity("0.9 °F", D.TEMPERATURE, difference=True) == pytest.approx(0.5)
    assert parse_quantity("1 kPag", D.PRESSURE, difference=True) == 1000


@given(st.text("gmkPaLcins°C/^*()-123 .", max_size=12), st.sampled_from(D))
def test_any_text_is_a_positive_scale_or_a_named_error(unit, dimension):
    try:
        assert conversion(unit, dimension).scale > 0
    except UnitError as error:
        assert dimension.noun in str(error)
