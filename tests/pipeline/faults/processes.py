"""Real processes that a test can hold at any file operation.

Each is forked from a server that has done the imports, which are most of a small run's cost. An audit hook
reports every operation on the test's files and waits for leave to go on, so no test depends on timing.
"""

import importlib
import locale
import multiprocessing
import os
import re
import resource
import signal
import sys
import threading
import time
import uuid
from pathlib import Path

from tests.support import environment

PATIENCE_SECONDS = 600
OPERATIONS = {"open", "os.mkdir", "os.rename", "os.remove", "sqlite3.connect"}
PROGRAMS = {"nysettle": "orchestration.cli", "dagster": "dagster._cli"}

_forks = multiprocessing.get_context("forkserver")
# Nothing here may start Polars' threads, as `orchestration.definitions` does: a fork would wait on them for ever.
_forks.set_forkserver_preload(
    [
        __name__,
        *PROGRAMS.values(),
        "orchestration.defs.launch",
        "orchestration.cli.commands.run",
        "dbt.task.build",
        "sqlparse",
        "assets.reading.files",
        "dagster._core.storage.runs",
        "dagster._daemon",
        "tests.pipeline.faults.warm_up",
    ]
)


class Process:
    """It stands at its first operation under `folder` until told to go on."""

    def __init__(self, folder, *arguments, program="nysettle", largest_file_bytes=None, **variables):
        self.output = folder / f"output-{uuid.uuid4().hex}"
        self.output.touch()
        self.pipe, theirs = _forks.Pipe()
        words = [program, *map(str, arguments)]
        self.child = _forks.Process(
            target=_main, args=(words, environment(**variables), self.output, theirs, largest_file_bytes)
        )
        self.child.start()
        theirs.close()
        self.is_held = False

    def operations(self):
        """Yields each, as `os.rename FROM TO`, while the process stands just before it."""
        while True:
            try:
                if self.is_held:
                    self.pipe.send(True)
                assert self.pipe.poll(PATIENCE_SECONDS), self.said
                operation, self.is_held = self.pipe.recv(), True
            except (EOFError, ConnectionError):
                return
            yield operation

    def hold_at(self, *patterns):
        for pattern in patterns:
            assert any(re.search(pattern, each) for each in self.operations()), f"Never {pattern}:\n{self.said}"
        return self

    def release(self):
        self.pipe.close()
        return self

    def wait_until_it_says(self, text):
        self.release()
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:
            is_alive = self.child.is_alive()
            if text in self.said:
                return self
            assert is_alive and time.monotonic() < deadline, self.said
            time.sleep(0.05)

    def finish(self, expect=0):
        self.release().child.join(PATIENCE_SECONDS)
        assert "Traceback" not in self.said, self.said
        assert self.child.exitcode == expect, self.said
        return self.said

    def kill(self):
        self.child.kill()
        self.child.join()

    @property
    def said(self):
        return self.output.read_text(encoding="utf-8", errors="replace")


def _main(words, variables, output, pipe, largest_file_bytes):
    os.environ.clear()
    os.environ.update(variables)
    time.tzset()
    if "LOCPATH" in variables:
        locale.setlocale(locale.LC_ALL, "")
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with output.open("ab") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    if largest_file_bytes:
        resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file_bytes, largest_file_bytes))
    sys.addaudithook(_reporter(str(output.parent), pipe))
    sys.argv = words
    importlib.import_module(PROGRAMS[words[0]]).main()


def _reporter(folder, pipe):
    one_at_a_time = threading.RLock()

    def report(event, arguments):
        if event not in OPERATIONS or pipe.closed:
            return
        paths = [str(each) for each in arguments if isinstance(each, str | Path) and str(each).startswith(folder)]
        if paths:
            with one_at_a_time:
                try:
                    pipe.send(" ".join([event, *paths]))
                    pipe.recv()
                except (EOFError, OSError):
                    pipe.close()

    return report
