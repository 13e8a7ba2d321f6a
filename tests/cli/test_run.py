import json

import pandas as pd
import pytest

REQUIRED = {
    "injections": "run solvent solute temperature_K j solvent_mass_g net_volume_cm3 vg_cm3_g "
    "vg0_cm3_g gamma_uncorrected gamma_inf",
    "gamma": "solvent solute temperature_K n gamma_uncorrected gamma_inf u_gamma_inf "
    "expanded_u_gamma_inf omega_inf g_excess_J_mol",
    "excess": "solvent solute temperature_K h_excess_J_mol u_h_excess_J_mol s_excess_J_mol_K",
    "compounds": "name cas resolved_name",
    "properties": "compound temperature_K property value unit source",
    "homologous": "solvent series temperature_K n slope_J_mol intercept_J_mol",
    "predictions": "solvent solute temperature_K model gamma_predicted gamma_inf",
    "findings": "severity code file sheet cell message",
}


@pytest.fixture(scope="module")
def twice(glc, raw_data, tmp_path_factory):
    folders = [tmp_path_factory.mktemp("out") for _ in range(2)]
    for out in folders:
        assert (
            glc("run", raw_data / "simulated-study.xlsx", "--out", out, "--tables-only").exit_code
            == 0
        )
    return folders


def test_the_tables_keep_their_promised_columns(twice):
    for name, columns in REQUIRED.items():
        table = pd.read_csv(twice[0] / "tables" / f"{name}.csv")
        assert set(columns.split()) <= set(table.columns)
        assert len(table) > 0
    assert not (twice[0] / "report.html").exists()


def test_the_same_input_gives_the_same_tables(twice):
    first, second = (
        {path.name: path.read_bytes() for path in (out / "tables").iterdir()} for out in twice
    )
    assert first == second


def test_the_simulated_study_is_labelled_and_its_truth_is_found(twice):
    assert json.loads((twice[0] / "manifest.json").read_text(encoding="utf-8"))["settings"][
        "simulated"
    ]
    assert pd.read_csv(twice[0] / "tables" / "literature.csv")["score"].abs().max() < 2


def test_flags_override_the_studys_settings(glc, raw_data, tmp_path):
    glc("run", raw_data / "run-42", "--out", tmp_path, "--tables-only", "--correction", "44")
    assert pd.read_csv(tmp_path / "tables" / "gamma.csv").at[0, "carrier_correction"] == 0


def test_check_says_what_each_name_means(glc, raw_data):
    result = glc("check", raw_data / "run-42")
    assert (result.exit_code, "64-17-5" in result.stdout) == (0, True)


def test_faulty_data_exit_with_1_and_leave_the_earlier_output(glc, twice, tmp_path):
    study = tmp_path / "results.csv"
    study.write_text("solvent,solute,T/K,gamma\nwater,ethanol,25,3.8\n")
    before = (twice[1] / "manifest.json").read_bytes()
    result = glc("run", study, "--out", twice[1])
    assert result.exit_code == 1
    assert "results.csv, cell C2" in result.stderr
    assert (twice[1] / "manifest.json").read_bytes() == before


@pytest.mark.parametrize("call", [["run"], ["run", "no such study", "--out", "x"], ["nonsense"]])
def test_a_wrong_call_exits_with_2(glc, call):
    assert glc(*call).exit_code == 2
