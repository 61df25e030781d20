"""Running HiGHS in a thread of its own, with progress, so that it can be stopped."""

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import highspy
import psutil

from assets.clearing.model.size import TooLarge
from assets.common.progress import log

PROGRESS_SECONDS = 10
WEIGH_EVERY_SECONDS = 0.1

_callers = threading.local()

Words = Callable[[highspy.HighsCallbackEvent], str]


def run(highs: highspy.Highs) -> None:
    """For a solve that is over in a moment.

    HiGHS fixes its count of threads once for each thread that calls it, so ours never meets the caller's.
    """
    _own_thread().submit(highs.run).result()


class Runner:
    """Signals reach only the main thread. An exception from their handlers in HiGHS's callback would be swallowed."""

    def __init__(self, highs: highspy.Highs) -> None:
        self.highs, self._thread = highs, _own_thread()
        self._bytes_at_first = _resident_bytes()

    def watch(self, callback: Any, words: Words, most_bytes: float) -> None:
        """How much memory a search takes cannot be known before, so it is stopped once it has taken too much."""
        told, is_over = time.monotonic(), threading.Event()

        def look(event: highspy.HighsCallbackEvent) -> None:
            nonlocal told
            if is_over.is_set():
                event.interrupt()
            elif time.monotonic() - told >= PROGRESS_SECONDS:
                told = time.monotonic()
                log.info("%s", words(event))

        callback.subscribe(look)
        try:
            running = self._thread.submit(self.highs.run)
            while not wait([running], WEIGH_EVERY_SECONDS).done:
                if _resident_bytes() - self._bytes_at_first > most_bytes:
                    raise TooLarge("its search took all of that")
            running.result()
        finally:
            is_over.set()
            self._thread.submit(callback.clear).result()  # Which waits until HiGHS has stopped.


def _own_thread() -> ThreadPoolExecutor:
    """One for each caller's thread, as each new one would keep memory of its own. A fork does not inherit it."""
    if getattr(_callers, "process", None) != os.getpid():
        _callers.process, _callers.thread = os.getpid(), ThreadPoolExecutor(1, thread_name_prefix="highs")
    return _callers.thread


def _resident_bytes() -> int:
    return psutil.Process().memory_info().rss
