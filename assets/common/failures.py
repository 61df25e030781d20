"""Failures of the machine, told plainly whichever library met them."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from traceback import format_exception_only

from assets.common.problems import Refusal

NO_ROOM_SIGNS = ("No space left on device", "disk is full", "Disk quota exceeded", "not enough space on the disk")
NEARLY_FULL_BYTES = 1 << 20
NOTHING_IS_LOST = "Each day is at its old version or its new one."


def causes(error: BaseException | None) -> list[BaseException]:
    """The error and all that led to it. Dagster, dbt and SQLAlchemy each wrap what they catch."""
    found: list[BaseException] = []
    while error is not None and error not in found:
        found.append(error)
        error = error.__cause__ or error.__context__
    return found


def mentions(error: BaseException, *signs: str) -> bool:
    # Not `str`, which fails on the error that dbt makes of Ctrl-C.
    return any(sign in line for cause in causes(error) for line in format_exception_only(cause) for sign in signs)


@contextmanager
def naming_a_full_disk(*folders: Path) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        free_bytes = {folder: shutil.disk_usage(folder).free for folder in folders if folder.exists()}
        # SQLite may only say "disk I/O error".
        is_full = min(free_bytes.values(), default=NEARLY_FULL_BYTES) < NEARLY_FULL_BYTES
        if mentions(error, *NO_ROOM_SIGNS) or (is_full and mentions(error, "sqlite3.")):
            where = " or ".join(map(str, free_bytes))
            raise Refusal(f"The disk of {where} is full. Make room and run again. {NOTHING_IS_LOST}") from error
        raise
