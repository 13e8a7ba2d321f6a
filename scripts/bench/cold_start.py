"""A lab's study from a cold start, and the commands that should be immediate."""

import sys
import tempfile

from scripts.bench.measure import GLC, measure, side_by_side

IMPORTS = "import great_expectations, matplotlib.pyplot, scipy.optimize, openpyxl"


def main() -> None:
    with tempfile.TemporaryDirectory() as out:
        baseline, run = side_by_side(
            [sys.executable, "-c", IMPORTS],
            [GLC, "run", "raw_data/simulated-study.xlsx", "--out", out],
            3,
        )
    print(f"importing the libraries      {baseline}")
    print(
        f"every document, cold         {run}   ratio {run.seconds / baseline.seconds:.2f} "
        "(target 2)"
    )
    measure("make")
    for label, command in (
        ("glc --help", (str(GLC), "--help")),
        ("make with nothing changed", ("make",)),
    ):
        print(f"{label:28} {min(measure(*command) for _ in range(5))}   (target 0.3 s)")


if __name__ == "__main__":
    main()
