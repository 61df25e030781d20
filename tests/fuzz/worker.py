"""Checks inputs in a process of its own, so that a hang, a crash or a grab of memory is a finding like any other."""

import multiprocessing
import signal
import time
import traceback
import warnings
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Literal, NamedTuple

import psutil

from tests.fuzz.mutation import Input

MOST_SECONDS, MOST_MB = 10, 1000
WEIGH_EVERY_SECONDS = 0.02
# Given a file, it returns the words of the refusal, or nothing if the file was read. Whatever it raises is a fault.
Check = Callable[[Path], str]


class Outcome(NamedTuple):
    kind: Literal["read", "refused", "fault", "stopped"]
    words: str = ""


def outcome_of(check: Check, path: Path) -> Outcome:
    try:
        with warnings.catch_warnings(action="error", category=RuntimeWarning):  # As numpy's for an overflow.
            refusal = check(path)
    except BaseException as cause:  # A panic in Polars is no Exception.
        place = traceback.extract_tb(cause.__traceback__)[-1]
        words = f"{type(cause).__name__} in {Path(place.filename).name}, {place.name}: {cause}"
        return Outcome("fault", words)
    return Outcome("refused", refusal) if refusal else Outcome("read")


class Worker:
    def __init__(self, check: Check, folder: Path) -> None:
        self._check, self._folder = check, folder
        self._start()

    def run(self, given: Input) -> Outcome:
        (path := self._folder / given.name).write_bytes(given.content)
        self._pipe.send(path)
        if cause := self._wait():
            self.stop()
            self._start()
            return Outcome("stopped", cause)
        return self._outcome

    def stop(self) -> None:
        self._process.kill()
        self._process.join()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(self._check, theirs), daemon=True)
        self._process.start()
        theirs.close()
        self._pipe.recv()  # Starting does not count against the first input's time.

    def _wait(self) -> str | None:
        deadline = time.monotonic() + MOST_SECONDS
        while not self._pipe.poll(WEIGH_EVERY_SECONDS):
            if time.monotonic() > deadline:
                return f"It took over {MOST_SECONDS} s."
            # An address-space limit will not do, as Polars reserves far more than it uses.
            if psutil.Process(self._process.pid).memory_info().rss > MOST_MB * 10**6:
                return f"It took over {MOST_MB:,} MB."
        try:
            self._outcome = self._pipe.recv()
        except EOFError:
            return "The process died."
        return None


def _serve(check: Check, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    pipe.send("ready")
    while True:
        pipe.send(outcome_of(check, pipe.recv()))
