"""Time from an upload to its report, through a `glc serve` whose libraries are loaded."""

import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from glcpipe.bundled import bundled_folder

_REPEATS = 5
_open = build_opener(ProxyHandler({})).open


def _upload_to_report(address: str, study: Path) -> float:
    with study.open("rb") as stream:
        boundary, body = encode_multipart({"files": FileStorage(stream, study.name)})
    headers = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
    start = time.perf_counter()
    run = _open(Request(f"{address}runs", body, headers)).url
    while json.load(_open(f"{run}/status"))["state"] == "waiting":
        time.sleep(0.1)
    _open(f"{run}/report.html").read()
    return time.perf_counter() - start


def main() -> None:
    study = bundled_folder("raw_data") / "simulated-study.xlsx"
    serve = [sys.executable, "-c", "from glcpipe.cli.main import main; main()", "serve"]
    with tempfile.TemporaryDirectory() as data:
        command = [*serve, "--port", "0", "--data", data, "--token", ""]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                (address,) = re.findall(r"http://\S+", server.stdout.readline())
                cold, *warm = (_upload_to_report(address, study) for _ in range(1 + _REPEATS))
            finally:
                server.terminate()
    print(f"Upload to report, {study.name}")
    print(f"{'at the moment the server starts':<36}{cold:6.1f} s")
    print(f"{f'later, median of {_REPEATS}':<36}{statistics.median(warm):6.1f} s")
    print(f"{'later, slowest':<36}{max(warm):6.1f} s")


if __name__ == "__main__":
    main()
