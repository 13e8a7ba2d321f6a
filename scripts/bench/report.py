"""From results to files, with the libraries loaded: every document, and one very long table."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

import glcpipe
from glcpipe.report import publish, publish_study

_ROUNDS = 3


def _best(label: str, work: Callable[[], object]) -> None:
    times = []
    for _ in range(_ROUNDS):
        wall, processor = time.perf_counter(), time.process_time()
        work()
        times.append((time.perf_counter() - wall, time.process_time() - processor))
    wall, processor = min(times)
    print(f"{label:<44}{wall:6.2f} s wall {processor:6.2f} s CPU")


def main() -> None:
    with tempfile.TemporaryDirectory() as temporary:
        study, out = Path(temporary, "study"), Path(temporary, "out")
        simulate = [sys.executable, "-m", "scripts.bench.large_study", str(study), "3", "2"]
        subprocess.run(simulate, check=True)
        results = glcpipe.run(study)
        _best(
            f"{len(results.injections):,} injections to every document",
            lambda: publish_study(out, results, tables_only=False, progress=lambda _: None),
        )
        table = pd.DataFrame(np.random.default_rng(0).lognormal(size=(1_000_000, 30)))
        _best(
            "1,000,000 rows of 30 numbers to CSV",
            lambda: publish(out, tables={"numbers": table}, document=None, settings={}),
        )


if __name__ == "__main__":
    main()
