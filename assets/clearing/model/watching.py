"""Progress and Ctrl-C while HiGHS runs."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import highspy

from assets.common.progress import log

PROGRESS_SECONDS = 10


@contextmanager
def watching(callback: Any, words: Callable[[highspy.HighsCallbackEvent], str]) -> Iterator[None]:
    """HiGHS takes an exception in its callback for a failure of its own, so Ctrl-C is held until it has stopped."""
    told, pressed = time.monotonic(), threading.Event()

    def look(event: highspy.HighsCallbackEvent) -> None:
        nonlocal told
        if pressed.is_set():
            event.interrupt()
        elif time.monotonic() - told >= PROGRESS_SECONDS:
            told = time.monotonic()
            log.info("%s", words(event))

    handler = signal.getsignal(signal.SIGINT)
    if is_held := callable(handler) and threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGINT, lambda *_: pressed.set())
    callback.subscribe(look)
    try:
        yield
    finally:
        callback.clear()
        if is_held:
            signal.signal(signal.SIGINT, handler)
    if pressed.is_set():
        signal.raise_signal(signal.SIGINT)
        raise KeyboardInterrupt  # A handler may only note the signal, but the solve was cut short.
