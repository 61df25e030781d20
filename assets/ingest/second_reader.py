"""A second process that parses a large inbox from its other end, since one Python cannot keep two cores busy.

It only fills the archive and the cache. Whatever it leaves, for any cause, the run itself reads.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from threading import Event, Thread
from typing import IO, Any

from assets.common.tuning import tune_process

# The paths come first, so that it runs the very code that we do.
PROGRAM = f"import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); import {__name__} as it; it.serve()"
FILES_AT_ONCE = 2


@contextmanager
def second_reader(work: Callable[[Any], Any], items: list[Any], take: Callable[[Any], object]) -> Iterator[Event]:
    """`take` gets the result of `work` on each item, until the yielded event is set or the block ends."""
    enough = Event()
    try:
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", PROGRAM],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
    except OSError:
        yield enough
        return

    def ask(requests: IO[bytes]) -> None:
        with suppress(OSError), requests:
            requests.write(pickle.dumps(sys.path) + pickle.dumps((work, items)))
            requests.flush()
            enough.wait()

    def listen(answers: IO[bytes]) -> None:
        with suppress(EOFError, pickle.UnpicklingError), answers:
            while True:
                take(pickle.load(answers))

    threads = [Thread(target=ask, args=[process.stdin]), Thread(target=listen, args=[process.stdout])]
    for thread in threads:
        thread.start()
    try:
        yield enough
    finally:
        enough.set()
        for thread in threads:
            thread.join()
        process.wait()


def serve() -> None:
    """The second process. It starts no more work once its input is closed, as it is if the run is killed."""
    tune_process()
    # Its share of the cores. Handing work among more threads costs a fifth of a small file's time.
    os.environ.setdefault("POLARS_MAX_THREADS", str(max((os.cpu_count() or 1) // 2, 1)))
    work, items = pickle.load(sys.stdin.buffer)
    (asker := Thread(target=os.read, args=[sys.stdin.fileno(), 1], daemon=True)).start()
    with ThreadPoolExecutor(FILES_AT_ONCE) as pool:
        for result in pool.map(lambda item: work(item) if asker.is_alive() else None, items):
            if result is not None:
                sys.stdout.buffer.write(pickle.dumps(result))
                sys.stdout.buffer.flush()
