import pytest
from hypothesis import given
from hypothesis import strategies as st

from glcpipe.ingest.headers import heading
from glcpipe.ingest.numbers import BadNumber, Convention, parse_clock, parse_number
from glcpipe.schema.measurements import FLAT, RESULTS
from glcpipe.schema.study import STUDY_TABLES

FIELDS = [(spec, declared) for spec in STUDY_TABLES for declared in spec.fields]


@pytest.mark.parametrize(
    ("header", "name", "unit"),
    [
        ("tR (s)", "retention_time", "s"),
        ("tR2 / min", "retention_time", "min"),
        ("retention_time_min", "retention_time", "min"),
        ("T/°C", "temperature", "°C"),
        ("Temp. °C", "temperature", "°C"),
        ("T, K", "temperature", "K"),
        ("Flow rate (cc/min)", "flow", "cc/min"),
        ("F in sccm", "standard_flow", "sccm"),
        ("Run No.", "run", ""),
        ("Run #", "run", ""),
        ("Carrier gas", "carrier", ""),
        ("t0 [s]", "dead_time", "s"),
        ("P_in (psig)", "inlet_gauge_pressure", "psig"),
        ("inlet pressure (gauge) [kPa]", "inlet_gauge_pressure", "kPag"),
        ("Δp / Torr", "pressure_drop", "Torr"),
        ("sample size [mg]", "sample_mass", "mg"),
    ],
)
def test_headers_as_labs_write_them(header, name, unit):
    found = heading(header, FLAT)
    assert (found.field.name, found.unit, found.fits) == (name, unit, True)


@pytest.mark.parametrize(
    "header",
    [
        "tR' (s)",
        "net retention time [s]",
        "temperature error [K]",
        "1000/T",
        "solvent (g)",
        "flow sd",
    ],
)
def test_another_quantity_is_not_taken_for_a_field(header):
    assert heading(header, FLAT) is None


def test_symbols_that_differ_by_a_mark():
    names = [
        heading(header, RESULTS).field.name for header in ("Vg (mL/g)", "Vg° (mL/g)", "γ∞", "Ω∞")
    ]
    assert names == ["vg", "vg0", "gamma", "omega"]
    assert heading("ln γ∞", RESULTS) is None
    assert heading("U(γ∞)", RESULTS) is None
    assert heading("u(γ∞)", RESULTS).field.name == "u_gamma"
    assert not heading("u gamma [%]", RESULTS).fits


@given(
    st.sampled_from(FIELDS),
    st.sampled_from([str.upper, str.lower, str.title]),
    st.sampled_from(["{} [{}]", "{} ({})", "{}/{}", "{}, {}", "{}[{}]"]),
)
def test_every_field_is_found_under_its_own_label(pair, case, form):
    spec, declared = pair
    header = (
        form.format(case(declared.label), declared.unit) if declared.unit else case(declared.label)
    )
    assert heading(header, spec).field is declared


@given(
    st.decimals(-(10**7), 10**7, places=3), st.sampled_from([".,", ",.", ", ", ".'"]), st.booleans()
)
def test_numbers_come_back_in_any_convention(number, marks, grouped):
    text = f"{number:{',' * grouped}f}".translate(str.maketrans(".,", marks))
    assert parse_number(text, Convention.stated(marks[0])) == (float(number), "")


@given(st.text("0123456789.,-e ", max_size=9), st.sampled_from([",", ";"]))
def test_without_evidence_a_number_is_read_as_python_would_or_with_a_decimal_comma(text, delimiter):
    try:
        number, rest = parse_number(text, Convention.seen_in([], delimiter))
    except BadNumber as fault:
        assert fault.remedy
    else:
        if not rest and text.count(",") + text.count(".") < 2:
            assert number == float(text.replace(",", ".").replace(" ", ""))


@pytest.mark.parametrize(
    ("text", "others", "delimiter", "expected"),
    [
        ("1,234", ["0,5"], ";", 1.234),
        ("1,234", ["0.5"], ",", 1234),
        ("1.234", ["2.345,6"], ";", 1234),
        ("1.234", [], ";", 1.234),
        ("1,234", [], ";", None),
        ("1.234", ["0,5"], ";", None),
        ("1,234", ["0,5", "0.5"], ";", None),
    ],
)
def test_an_ambiguous_number_is_decided_by_its_sheet_or_refused(text, others, delimiter, expected):
    convention = Convention.seen_in([text, *others], delimiter)
    if expected:
        assert parse_number(text, convention) == (expected, "")
    else:
        with pytest.raises(BadNumber, match="may mean"):
            parse_number(text, convention)


@pytest.mark.parametrize(("text", "pair_unit"), [("10:36", 0), ("25:30:00", 60)])
def test_an_ambiguous_clock_time_is_refused(text, pair_unit):
    with pytest.raises(BadNumber, match="hours and minutes"):
        parse_clock(text, pair_unit)
