"""Telling cheaply whether a folder has changed, without opening a file."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from assets.store.home import Home
from assets.store.refusals import REFUSED

DEEPEST_INBOX = 32


def ledger_stamp(home: Home) -> int:
    """It changes with any version, invoice, dispute or close, and with what a run notes of a day."""
    notes = (home.cache / "confirmed", home.dagster / REFUSED)
    return hash((*_entries(home.ledger, 3), *(entry for folder in notes for entry in _entries(folder, 1))))


def inbox_stamp(home: Home, inbox: Path) -> int:
    return hash((inbox, *_entries(inbox, DEEPEST_INBOX, skip=str(home.root))))


def _entries(folder: Path | str, depth: int, skip: str = "") -> Iterator[tuple[str, int, int, int]]:
    try:
        with os.scandir(folder) as listing:
            entries = list(listing)
    except OSError:
        return
    for entry in entries:
        # Drafts come and go while a run writes.
        if not entry.name.startswith(".") and entry.path != skip:
            with suppress(OSError):
                facts = entry.stat()
                is_opened = depth > 1 and entry.is_dir()
                yield entry.path, facts.st_ino, *((0, 0) if is_opened else (facts.st_ctime_ns, facts.st_size))
                if is_opened:
                    yield from _entries(entry.path, depth - 1, skip)
