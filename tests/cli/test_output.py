import json

import click
import numpy as np
import pandas as pd
from click.testing import CliRunner

from glcpipe.cli.output import emit, output_options
from glcpipe.findings import Finding, Severity
from glcpipe.report import stored_table
from glcpipe.report.document import Document, Grid, Section
from glcpipe.report.text import rich


@click.command()
@output_options
def command(as_json, out):
    first = Grid(
        "Phases", ["Name", rich("*x*_{1}")], [["[red]water\x1b", "0.25"], ["oil", "10.50"]]
    )
    sections = [Section("Result", [first]), Section("More", [Grid("Unseen", ["a"], [["b"]])])]
    emit(
        {"x": np.array([0.25, np.nan]), "n": np.int64(2)},
        Document("Flash", "", sections),
        {"phases": pd.DataFrame({"x": [0.25]})},
        as_json=as_json,
        out=out,
        findings=[Finding(Severity.WARNING, "far-out", "Far from the data.")],
        settings={},
    )


def test_the_first_section_is_printed_and_warnings_go_to_stderr():
    result = CliRunner().invoke(command)
    assert result.stdout.splitlines() == [
        "Phases",
        "Name           x_1",
        "-----------  -----",
        "[red]water    0.25",
        "oil          10.50",
    ]
    assert "far-out" in result.stderr


def test_json_is_one_strict_object_even_with_a_report(tmp_path):
    result = CliRunner().invoke(command, ["--json", "--out", str(tmp_path)])
    answer = json.loads(result.stdout)
    assert (answer["x"], answer["n"]) == ([0.25, None], 2)
    assert [finding["code"] for finding in answer["findings"]] == ["far-out"]
    assert stored_table(tmp_path, "findings")["message"].tolist() == ["Far from the data."]
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
