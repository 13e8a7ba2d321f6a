import os
import signal
import subprocess
import sys

import pytest

from glcpipe import second_core


def test_work_goes_to_the_second_process_only_while_it_is_lent_and_alive():
    assert second_core.begin(os.getpid)() == os.getpid()
    with second_core.lent():
        other = second_core.begin(os.getpid)()
        assert other != os.getpid()
        with pytest.raises(ValueError, match="invalid literal"):
            second_core.begin(int, "x")()
        os.kill(other, signal.SIGTERM)
        assert second_core.begin(os.getpid)() == os.getpid()


def test_the_second_process_ends_with_a_killed_parent():
    script = (
        "import os, time; from glcpipe import second_core\n"
        "with second_core.lent(): print(second_core.begin(os.getpid)(), flush=True); "
        "time.sleep(600)"
    )
    parent = subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    )
    assert int(parent.stdout.readline()) != parent.pid
    parent.kill()
    # The pipe closes only when every process that holds it has ended.
    assert parent.communicate(timeout=120)[0] == b""
