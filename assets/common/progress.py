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


class Throttled:
    """For a loop that may be long. It tells of its place only now and then, and of a short one not at all."""

    def __init__(self, every_seconds: float = 5) -> None:
        self.every_seconds, self._told_at = every_seconds, time.monotonic()

    def info(self, message: str, *arguments: object) -> None:
        if time.monotonic() - self._told_at >= self.every_seconds:
            log.info(message, *arguments)
            self._told_at = time.monotonic()
