"""Validation in a second process, which loads Great Expectations while this one loads the rest."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from importlib import import_module

_NEEDED_FOR_DOCUMENTS = (
    "glcpipe.report.rendering",
    "glcpipe.report.sections.study",
    "thermo.unifac",
)


@contextmanager
def validating_on_second_core() -> Iterator[None]:
    pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _follow_parent)
    pool.submit(_load, "great_expectations", "glcpipe.validate")
    try:
        _load(*_NEEDED_FOR_DOCUMENTS)
        from glcpipe.validate import delegated_to

        with delegated_to(pool):
            yield
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _load(*modules: str) -> None:
    for module in modules:
        import_module(module)


def _follow_parent() -> None:
    """Leave Ctrl+C to the parent, and end with it even if it is killed."""
    from glcpipe.cli.main import spare_the_collector

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    spare_the_collector()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
