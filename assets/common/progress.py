"""Progress goes to one logger. The command line prints it; Dagster keeps it with the run."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager

log = logging.getLogger("nysettle")
log.setLevel(logging.INFO)
log.addHandler(logging.NullHandler())  # With none, Python would print its warnings.


@contextmanager
def stage(name: str) -> Iterator[None]:
    started = time.perf_counter()
    yield
    log.info("%s: done in %.1f s", name, time.perf_counter() - started)
