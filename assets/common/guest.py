"""nysettle may run inside somebody else's program, which has its own threads, signals and logging."""

import logging
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from assets.common.progress import log

_TURN = threading.RLock()


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """dbt and Dagster keep their state in the process, whatever the home. Take this before any lock on a file."""
    if not _TURN.acquire(blocking=False):
        log.info("Another thread is running dbt or Dagster. Waiting for it to finish.")
        _TURN.acquire()
    try:
        yield
    finally:
        _TURN.release()


@contextmanager
def keeping_signal_handlers() -> Iterator[None]:
    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            if threading.current_thread() is threading.main_thread() and handler is not None:
                signal.signal(number, handler)


@contextmanager
def keeping_root_logger() -> Iterator[None]:
    """`logging.basicConfig` does nothing where there is a handler already."""
    logging.root.addHandler(placeholder := logging.NullHandler())
    try:
        yield
    finally:
        logging.root.removeHandler(placeholder)
