"""The first and last day of each file that a run has read, so that `status` can pass over years of other files."""

import os
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

from assets.common.files import read_cached_dict, sha256_of, write_json
from assets.ingest.catalog import InputFile, stamp_of
from assets.ingest.inbox import Listing
from assets.reading import day_in_name
from assets.reading.declared.layouts_file import layouts_file_in
from assets.store.home import Home


def note_file_days(home: Home, listing: Listing, files: list[InputFile], hashes: dict[str, list[Any]]) -> None:
    """`hashes` are the catalog's, which has just read these files. A price file has its day in its name."""
    read, spans = {file.path: file for file in files}, {}
    for entry in listing.entries:
        file, hashed = read.get(entry.path), hashes.get(f"{entry.location}|None")
        if not (file and hashed and hashed[1] == file.sha256) or day_in_name(entry.name):
            continue
        own = [table.days for table in file.tables] + [each.days for each in file.problems if each.severity == "error"]
        if own and all(own):
            days = [day for each in own for day in each or ()]
            spans[str(entry.location)] = [hashed[0], str(min(days)), str(max(days))]
    note = {"layouts": _hash_of(listing.layouts_path), "files": spans}
    if note != read_cached_dict(_path(home)):
        write_json(_path(home), note)


def outside_of(home: Home, inbox: Path, first: date, last: date) -> Callable[[str], bool]:
    """Tells, from where a file lies, whether it is known to hold none of these days."""
    note, start, end = read_cached_dict(_path(home)), str(first), str(last)
    spans = note.get("files", {}) if note.get("layouts") == _hash_of(layouts_file_in(inbox)) else {}

    def is_outside(location: str) -> bool:
        with suppress(KeyError, OSError, TypeError, ValueError):
            stamp, own_first, own_last = spans[location]
            return (own_last < start or own_first > end) and stamp == stamp_of(os.stat(location))  # noqa: PTH116
        return False

    return is_outside


def _hash_of(layouts: Path | None) -> str:
    with suppress(OSError):
        return sha256_of(layouts) if layouts else ""
    return ""


def _path(home: Home) -> Path:
    return home.cache / "file_days.json"
