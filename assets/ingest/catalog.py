"""Archiving and parsing inbox files, each only once however many runs see it."""

import hashlib
import io
import json
import os
import time
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from assets.common.code_version import code_version
from assets.common.files import checksum_of, claim, draft_in, read_cached_dict, remove, sweep_drafts, write_json
from assets.common.problems import Problem
from assets.common.progress import Throttled
from assets.ingest.inbox import BAD_ZIP, Entry
from assets.ingest.resolving import registry_of
from assets.ingest.second_reader import second_reader
from assets.reading import Table, day_in_name, read_file
from assets.reading.declared.layouts_file import FileLayouts
from assets.reading.registry import Registry
from assets.reading.results import Understanding
from assets.store.archive import archive, archived_path, is_intact
from assets.store.home import Home

READ_ATTEMPTS = 3
# A file this new could change again without its time stamp moving.
SETTLING_NANOSECONDS = 50_000_000
PROGRESS_EVERY_SECONDS = 5
# It takes a second to start.
BYTES_WORTH_A_SECOND_READER = 50_000_000


@dataclass(frozen=True)
class InputFile:
    path: str
    sha256: str
    tables: list[Table]
    problems: list[Problem]
    # Whether what it means depends on `resources` or `resource_map`.
    needs_registry: bool = False
    layouts: FileLayouts | None = None


class Catalog:
    def __init__(self, home: Home, meanwhile: Callable[[], object] | None = None) -> None:
        """`meanwhile` is called once a second process has begun on a large inbox."""
        self.home, self.meanwhile = home, meanwhile
        self.parsed = home.cache / "parsed" / code_version()
        self.hashes_file = home.cache / "hashes.json"
        self.hashes: dict[str, list[Any]] = read_cached_dict(self.hashes_file)
        self.tables: list[Table] = []

    def read_all(self, entries: list[Entry]) -> list[InputFile]:
        known, done, progress = dict(self.hashes), {}, Throttled(PROGRESS_EVERY_SECONDS)
        for layouts in {entry.layouts.sha256: entry.layouts for entry in entries if entry.layouts}.values():
            if not (kept := archived_path(self.home, layouts.sha256)).exists() or not is_intact(kept):
                archive(self.home, io.BytesIO(layouts.source))
        # Small files keep Python busy and large ones do not, so a mix of them uses more cores.
        mixed = sorted(entries, key=lambda entry: zlib.crc32(entry.path.encode()))
        with self._helped(mixed) as read_next, ThreadPoolExecutor(min(4, (os.cpu_count() or 1) + 1)) as pool:
            for entry, file in zip(mixed, pool.map(read_next, mixed), strict=True):
                done[entry] = file
                progress.info("Reading files: %d of %d", len(done), len(entries))
            files = [done[entry] for entry in entries]
            self.tables += [table for file in files for table in file.tables]
            if again := [index for index, file in enumerate(files) if file.needs_registry]:
                read = partial(self._read, registry=registry_of(self.tables))
                for index, file in zip(again, pool.map(read, [entries[index] for index in again]), strict=True):
                    files[index] = file
        if self.hashes != known:
            write_json(self.hashes_file, self.hashes)
        return files

    def sweep(self) -> None:
        """Drop what killed runs left, and what other releases parsed."""
        for folder in (self.home.archive, self.parsed):
            sweep_drafts(folder)
        for folder in self.parsed.parent.glob("[0-9a-f]" * len(self.parsed.name)):
            if folder != self.parsed:
                remove(folder)

    @contextmanager
    def _helped(self, entries: list[Entry]) -> Iterator[Callable[[Entry], InputFile]]:
        """Gives the way to read these in order, while a second process takes the new ones from the last."""
        new = [entry for entry in entries if self._known_hash(entry) is None]
        if len(new) < 2 or (os.cpu_count() or 1) < 2 or _size_bytes(new) < BYTES_WORTH_A_SECOND_READER:
            yield self._read
            return
        keys = set(map(_key, new))

        def read(entry: Entry) -> InputFile:
            if _key(entry) in keys and self._known_hash(entry):
                have_met.set()
            return self._read(entry)

        with second_reader(Catalog(self.home)._stamped_hash, new[::-1], self.hashes.update) as have_met:
            if self.meanwhile:
                self.meanwhile()
            yield read

    def _stamped_hash(self, entry: Entry) -> dict[str, list[Any]]:
        """Archives and parses the file, and gives what another catalog needs in order to know that."""
        if self.parsed.name != code_version():
            return {}  # An extension was edited since the run read it.
        self._read(entry)
        return {key: self.hashes[key] for key in [_key(entry)] if key in self.hashes}

    def _read(self, entry: Entry, registry: Registry | None = None) -> InputFile:
        sha256 = self._known_hash(entry)
        if sha256 is None or not _is_whole(self._parsed_folder(sha256, entry, registry)):
            # Only a fresh copy is parsed: an old one may have been damaged since it was hashed.
            with draft_in(self.parsed) as copy:
                copied = self._archived(entry, copy)
                if isinstance(copied, Problem):
                    return InputFile(entry.path, "", [], [copied], layouts=entry.layouts)
                sha256 = copied
                self._parse(sha256, copy, entry, registry)
        folder = self._parsed_folder(sha256, entry, registry)
        return parsed_file(entry, sha256, folder)

    def _parsed_folder(self, sha256: str, entry: Entry, registry: Registry | None = None) -> Path:
        return self.parsed / parse_key(sha256, entry.name, registry, entry.layouts)

    def _parse(self, sha256: str, copy: Path, entry: Entry, registry: Registry | None) -> None:
        folder = self._parsed_folder(sha256, entry, registry)
        if folder.exists():
            if _is_whole(folder):
                return
            with draft_in(self.parsed) as rubbish, suppress(FileNotFoundError):
                folder.rename(rubbish)
        with draft_in(self.parsed) as draft:
            draft.mkdir()
            registry = registry or Registry()
            reading = read_file(copy, entry.name, draft, registry=registry, layouts=entry.layouts)
            tables = [replace(table, parquet=table.parquet.relative_to(draft)) for table in reading.tables]
            saved = {
                "tables": [asdict(table) for table in tables],
                "problems": [asdict(problem) for problem in reading.problems],
                "needs_registry": registry.was_asked,
                "checksums": {str(table.parquet): checksum_of(draft / table.parquet) for table in tables},
            }
            write_json(draft / "reading.json", saved)
            claim(draft, folder)

    def _known_hash(self, entry: Entry) -> str | None:
        """None unless the file is untouched since it was archived, and the copy is still there at its size."""
        with suppress(KeyError, OSError, TypeError, ValueError):
            sha256 = remembered_hash(self.hashes, entry)
            if sha256 and self._archived_bytes(sha256) == self.hashes[_key(entry)][-1]:
                return sha256
        return None

    def _archived_bytes(self, sha256: str) -> int:
        return archived_path(self.home, sha256).stat().st_size

    def _archived(self, entry: Entry, copy: Path) -> str | Problem:
        named_day = day_in_name(entry.name)
        days = (named_day,) if named_day else ()
        try:
            for _ in range(READ_ATTEMPTS):
                before = _stamp(entry.location)
                is_settled = time.time_ns() - before[-1] > SETTLING_NANOSECONDS
                with entry.opened() as content:
                    sha256 = archive(self.home, content, copy)
                if not is_settled:
                    time.sleep(SETTLING_NANOSECONDS / 1e9)
                if _stamp(entry.location) == before:
                    if is_settled:
                        self.hashes[_key(entry)] = [before, sha256, self._archived_bytes(sha256)]
                    return sha256
        except BAD_ZIP:
            return Problem("is damaged or encrypted in its zip. Download the zip again.", entry.path, days=days)
        except OSError as error:
            if error.filename != str(entry.location):
                raise  # Our own disk, not the user's file.
            return Problem(f"cannot be read: {error.strerror}.", entry.path, days=days)
        return Problem("kept changing while it was read. Run again once it is saved.", entry.path, days=days)


def parsed_file(entry: Entry, sha256: str, folder: Path) -> InputFile:
    saved = json.loads((folder / "reading.json").read_text(encoding="utf-8"))
    tables = [_table(row, folder) for row in saved["tables"]]
    problems = [entry.placed(Problem(**row | {"days": _days(row["days"])})) for row in saved["problems"]]
    return InputFile(entry.path, sha256, tables, problems, saved["needs_registry"], entry.layouts)


def remembered_hash(hashes: dict[str, list[Any]], entry: Entry) -> str | None:
    """None unless the file is untouched since a run hashed it."""
    with suppress(KeyError, OSError, TypeError, ValueError):
        stamp, sha256, _ = hashes[_key(entry)]
        if stamp == _stamp(entry.location):
            return sha256
    return None


def parse_key(sha256: str, name: str, registry: Registry | None, layouts: FileLayouts | None) -> str:
    """Of all that a file's rows depend on, but for the code."""
    known = (registry.key if registry else "") + (f" {layouts.text!a}" if layouts else "")
    return hashlib.sha256(f"{sha256} {name!a}{known}".encode()).hexdigest()[:32]


def _table(row: dict[str, Any], folder: Path) -> Table:
    words: dict[str, Any] = {
        name: tuple(value) if isinstance(value, list) else value for name, value in row["understanding"].items()
    }
    restored = {"parquet": folder / row["parquet"], "days": _days(row["days"]), "understanding": Understanding(**words)}
    return Table(**row | restored)


def _key(entry: Entry) -> str:
    return f"{entry.location}|{entry.member}"


def _size_bytes(entries: list[Entry]) -> int:
    with suppress(OSError):  # Reading the file will name the fault.
        return sum(location.stat().st_size for location in {entry.location for entry in entries})
    return 0


def _stamp(location: Path) -> list[int]:
    return stamp_of(location.stat())


def stamp_of(status: os.stat_result) -> list[int]:
    """The change time is last: unlike the modified time, no copying tool can set it back."""
    return [status.st_size, status.st_ino, status.st_mtime_ns, status.st_ctime_ns]


def _is_whole(folder: Path) -> bool:
    """A damaged Parquet file can still be read, with other numbers in it."""
    try:
        checksums = read_cached_dict(folder / "reading.json")["checksums"]
        return all(checksum_of(folder / name) == checksum for name, checksum in checksums.items())
    except (KeyError, FileNotFoundError):
        return False


def _days(texts: list[str] | None) -> tuple[date, ...] | None:
    return None if texts is None else tuple(map(date.fromisoformat, texts))
