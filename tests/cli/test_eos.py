import json

import pandas as pd
import pytest

from glcpipe.report import publish
from tests.conftest import ROOT

WET_GAS = ["--components", "methane,water", "--temperature", "423.15K"]
GIVEN = [*WET_GAS, "--kij", "0.4"]


@pytest.fixture
def answer(glc):
    def answer(*args):
        result = glc("eos", *args, "--json")
        assert result.exit_code == 0, result.stderr
        return json.loads(result.stdout)

    return answer


@pytest.fixture
def study(tmp_path):
    """An output folder of invented values."""
    system = {"solvent": "n-C7", "solute": "PhMe", "temperature_K": 298.15}
    virial = {"carrier": "nitrogen", "cross_virial_cm3_mol": -120.0, "u_cross_virial_cm3_mol": 6.0}
    tables = {
        "compounds": pd.DataFrame({"name": ["n-C7", "PhMe"], "cas": ["142-82-5", "108-88-3"]}),
        "gamma": pd.DataFrame([system | {"gamma_inf": 1.6, "u_gamma_inf": 0.03}]),
        "pressure_series": pd.DataFrame([system | virial]),
    }
    publish(tmp_path / "study", tables=tables, document=None, settings={"simulated": True})
    return tmp_path / "study"


def codes(found):
    return [finding["code"] for finding in found["findings"]]


def test_the_papers_system_with_random_mixing_beside_it(answer, tmp_path):
    found = answer("vle", *GIVEN, "--pressure", "196.2bar", "--alpha", "1", "--out", tmp_path)
    assert found["x"] == pytest.approx([1.38e-3, 1 - 1.38e-3], abs=5e-6)
    assert sum(found["y"]) == pytest.approx(1)
    assert found["random_mixing"]["x"][0] == pytest.approx(1.4e-5, abs=5e-7)
    assert not codes(found)
    assert "A prediction" in (tmp_path / "report.html").read_text("utf-8")


def test_a_single_phase_is_no_split(glc, answer):
    result = glc("eos", "vle", *GIVEN, "--pressure", "1bar")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "single phase" in result.stderr
    found = answer("flash", *GIVEN, "--pressure", "1bar", "--feed", "0.5,0.5")
    assert (found["phases"], found["x"], found["vapour_fraction"]) == (1, None, None)


def test_the_commands_agree_on_one_tie_line(answer):
    random = [*GIVEN, "--alpha", "0"]
    split = answer("flash", *random, "--pressure", "10bar", "--feed", "0.3,0.7")
    x, y = (",".join(map(str, split[phase])) for phase in "xy")
    assert split["vapour_fraction"] * split["y"][0] == pytest.approx(0.3, abs=1e-5)
    assert answer("bubble", *random, "--liquid", x)["pressure_Pa"] == pytest.approx(1e6)
    assert answer("dew", *random, "--vapour", y)["pressure_Pa"] == pytest.approx(1e6)
    diagram = answer("pxy", *random, "--up-to", "10bar", "--points", "3")
    assert diagram["x"][-1] == pytest.approx(split["x"][0])
    henry = answer("henry", *random)["henry_Pa"]["methane"]
    assert henry == pytest.approx(1e6 * split["y"][0] / split["x"][0], rel=0.03)


def test_kij_from_a_study(answer, study):
    pair = ["--components", "nitrogen,toluene", "--temperature", "298.15K"]
    found = answer("kij", *pair, "--from-study", study)
    assert found["simulated"]
    assert found["kij"] == answer("kij", *pair, "--cross-virial", "-120cm3/mol")["kij"]
    shifted = answer("kij", *pair, "--cross-virial", "-114cm3/mol")["kij"]
    assert found["u_kij"] == pytest.approx(shifted - found["kij"])
    hotter = answer("henry", *pair[:3], "350K", "--from-study", study)
    assert hotter["kij"] == found["kij"]
    assert "kij-extrapolated" in codes(hotter)


def test_gamma_is_set_beside_a_studys(glc, answer, study):
    pair = ["--components", "toluene,heptane", "--compare", study, "--temperature"]
    found = answer("gamma", *pair, "25degC")
    assert found["measured_gamma_inf"] == 1.6
    assert {"kij-assumed", "rough-gamma"} <= set(codes(found))
    assert "298.15 K" in glc("eos", "gamma", *pair, "50degC").stderr


def test_the_simulated_example_gives_back_its_parameters(answer, tmp_path):
    table = ROOT / "examples/eos/simulated-methane-water.csv"
    found = answer("fit", table, "--components", "methane,water", "--kij", "0.4", "--out", tmp_path)
    (isotherm,) = found["isotherms"]
    assert isotherm["alpha"] == pytest.approx(1.3, abs=isotherm["expanded_u_alpha"])
    assert isotherm["kij"] == pytest.approx(0.35, abs=isotherm["expanded_u_kij"])
    assert "Simulated" in (tmp_path / "report.html").read_text("utf-8")


def test_own_values_and_names_with_commas(answer):
    names = ["--components", "my gas,2,2,4-trimethylpentane", "--temperature", "300K"]
    own = ["--critical", "my gas,190K,46bar,0.01", "--equation", "van-der-waals"]
    found = answer("henry", *names, *own, "--kij", "0")
    assert found["components"] == ["my gas", "2,2,4-trimethylpentane"]
    assert found["b"][0] == pytest.approx(8.314463 * 190 / (8 * 46e5))


@pytest.mark.parametrize(
    ("extra", "status", "words"),
    [
        (["--cross-virial", "-20cm3/mol"], 2, "one of"),
        (["--alpha", "-1"], 2, "negative"),
        (["--alpha", "nan"], 1, "α must"),
        (["--components", "water"], 2, "two names"),
        (["--components", "water,H2O"], 1, "the same"),
        (["--components", "xylene,water"], 1, "o-xylene"),
        (["--areas", "1,2,3"], 1, "2 positive"),
        (["--kij", "0,4"], 1, "--kij"),
        (["--saturated", "steam,4bar,20cm3/mol"], 2, "not one of"),
    ],
)
def test_wrong_calls(glc, extra, status, words):
    result = glc("eos", "vle", *GIVEN, "--pressure", "100bar", *extra)
    assert (result.exit_code, words in result.stderr) == (status, True), result.stderr
