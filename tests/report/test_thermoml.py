import pytest
from lxml import etree

import glcpipe
from glcpipe.report.thermoml import thermoml

SALT = '<salt> & ]]> "one"'
# Invented values.
STUDY = {
    "results.csv": "solvent,solute,temperature [K],gamma,u gamma,omega\n"
    "hexadecane,n-C6,298.15,0.9031234567,0.011,\nhexadecane,n-C6,313.15,0.89,0.012,\n"
    '"<salt> & ]]> ""one""",n-C6,298.15,51.3,,\n'
    "resin A,benzene,353.15,,,5.2\nresin B,benzene,353.15,,,4.7\n",
    "compounds.csv": 'name,molar mass [g/mol],polymer\n"<salt> & ]]> ""one""",284.18,\n'
    "resin A,,yes\nresin B,20000,yes\n",
}
SYSTEM = ["solvent", "solute"]
KEPT = [
    "temperature_K",
    "gamma_inf",
    "omega_inf",
    "u_gamma_inf",
    "u_omega_inf",
]


@pytest.fixture(scope="module")
def given(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    for name, text in STUDY.items():
        (folder / name).write_text(text)
    return glcpipe.run(folder, simulated=True, authors="Doe, J.; Roe, R.", source="Invented")


@pytest.fixture(scope="module")
def measured(raw_data):
    return glcpipe.run(raw_data / "run-42")


def texts(results, tag):
    return [element.text for element in etree.fromstring(thermoml(results)).iter(f"{{*}}{tag}")]


@pytest.mark.parametrize("study", ["given", "measured"])
def test_valid_against_the_schema(outside, request, study):
    schema = etree.XMLSchema(file=str(outside / "thermoml/ThermoML.xsd"))
    schema.assertValid(etree.fromstring(thermoml(request.getfixturevalue(study))))


@pytest.mark.parametrize("study", ["given", "measured"])
def test_our_own_file_is_read_without_loss(request, tmp_path, study):
    first = request.getfixturevalue(study)
    (tmp_path / "a.xml").write_bytes(thermoml(first))

    second = glcpipe.run(tmp_path / "a.xml")

    assert second.settings.simulated == first.settings.simulated
    assert second.settings.source == first.settings.source
    assert second.gamma[SYSTEM].equals(first.gamma[SYSTEM])
    for column in KEPT:
        expected = pytest.approx(
            list(first.gamma[column]), rel=1e-3 if "u_" in column else 1e-12, nan_ok=True
        )
        assert list(second.gamma[column]) == expected, column


def test_simulated_data_are_labelled_in_every_data_set(given, measured):
    assert all("Simulated" in method for method in texts(given, "sMethodName"))
    assert b"Simulated" not in thermoml(measured)


def test_no_author_or_method_is_invented(given, measured):
    assert texts(given, "sAuthor") == ["Doe, J.", "Roe, R."]
    assert texts(measured, "sAuthor") == texts(measured, "sPubName") == []
    assert not any("Chromatography" in method for method in texts(given, "sMethodName"))
    assert "Chromatography" in texts(measured, "sMethodName")[0]


def test_both_uncertainties_are_written(measured):
    (row,) = measured.gamma.itertuples()
    assert float(*texts(measured, "nCombStdUncertValue")) == row.u_gamma_inf
    assert float(*texts(measured, "nCombExpandUncertValue")) == row.expanded_u_gamma_inf


def test_only_a_polymer_without_molar_mass_is_on_the_weight_basis(given):
    assert texts(given, "eComponentComposition").count("Mass fraction") == 1
    assert sum("WEIGHT-FRACTION" in method for method in texts(given, "sMethodName")) == 1
    assert [float(mass) for mass in texts(given, "nNumberAvgMolMass")] == pytest.approx([20000])
    assert SALT in texts(given, "sCommonName")
