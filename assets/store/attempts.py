"""A note of each run in its caller's process, which stays only if the run dies. Reading it needs no Dagster.

dagster/attempts/ID.json    what the run was for
dagster/attempts/ID.lock    held for as long as it lives
"""

import os
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path

from filelock import FileLock, Timeout

from assets.common.clock import days_text
from assets.common.files import read_cached_dict, write_json
from assets.common.problems import Refusal
from assets.store.home import Home


@dataclass(frozen=True)
class DeadRun:
    run_id: str
    # In words, such as "2024-07-01 to 2024-07-31".
    work: str
    at: datetime
    cause: str


@contextmanager
def noting_death(home: Home, days: list[date]) -> Iterator[None]:
    """A refusal is no death, nor is Ctrl-C at a terminal. SIGTERM looks like Ctrl-C, and comes with nobody there."""
    path = _folder(home) / f"{uuid.uuid4().hex}.json"
    note = {"work": days_text(days), "at": datetime.now(UTC).isoformat()}
    cause = None
    with ExitStack() as held:
        with suppress(OSError):  # The run itself will name a full disk, or a home that cannot be written to.
            path.parent.mkdir(parents=True, exist_ok=True)
            held.enter_context(_locked(path))
            write_json(path, note | {"cause": "Its process was killed."})
        try:
            yield
        except KeyboardInterrupt:
            cause = None if os.isatty(0) else "It was told to stop."
            raise
        except Exception as error:
            cause = None if isinstance(error, Refusal) else f"It failed with {type(error).__name__}."
            raise
        finally:
            with suppress(OSError):
                if cause:
                    write_json(path, note | {"cause": cause})
                else:
                    path.unlink()


def dead_runs(home: Home, since: datetime) -> list[DeadRun]:
    found = []
    for path in sorted(_folder(home).glob("*.json")):
        # A run that ends well removes its note before it lets go of the lock.
        with suppress(Timeout, KeyError, TypeError, ValueError), _locked(path, timeout=0):
            note = read_cached_dict(path)
            if (at := datetime.fromisoformat(note["at"])) >= since:
                found.append(DeadRun(path.stem, note["work"], at, note["cause"]))
    return found


def _folder(home: Home) -> Path:
    return home.dagster / "attempts"


@contextmanager
def _locked(note: Path, timeout: float = -1) -> Iterator[None]:
    lock = note.with_suffix(".lock")
    with FileLock(lock, timeout=timeout):
        try:
            yield
        finally:
            with suppress(OSError):
                lock.unlink()
