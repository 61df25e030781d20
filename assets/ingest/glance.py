"""What the inbox holds for some days, found without writing to the home. Only a file that no run has parsed is read."""

import hashlib
import shutil
import tempfile
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path

from assets.common.files import CHUNK_BYTES, read_cached_dict
from assets.common.problems import Problem
from assets.ingest.catalog import InputFile, parse_key, parsed_file, remembered_hash
from assets.ingest.file_days import outside_of
from assets.ingest.inbox import BAD_ZIP, Entry, computed_entries, list_inbox
from assets.ingest.resolving import registry_of
from assets.reading import day_in_name, read_file
from assets.reading.registry import Registry
from assets.store.home import Home


class Glance:
    def __init__(self, home: Home) -> None:
        self.home, self.hashes = home, read_cached_dict(home.cache / "hashes.json")
        # Whichever release parsed a file, its tables and days are the same.
        self.caches = sorted((home.cache / "parsed").glob("[0-9a-f]*"))
        self.scratch: tempfile.TemporaryDirectory[str] | None = None

    def close(self) -> None:
        if self.scratch:
            self.scratch.cleanup()

    def files(
        self, inbox: Path, first: date, last: date, also: Collection[str]
    ) -> tuple[list[InputFile], list[Problem]]:
        """With the listing's problems. A file known to be of other days is left out, unless `also` has its name."""
        is_outside = outside_of(self.home, inbox, first, last)

        def passes_over(name: str, location: str) -> bool:
            if name in also or name.lower().endswith(".zip"):
                return False
            return is_outside(location) or not first <= (day_in_name(name) or first) <= last

        listing = list_inbox(inbox, skip=self.home.outermost, passes_over=passes_over)
        entries = listing.entries + computed_entries(self.home)
        files = [self._file(entry, None) for entry in entries]
        if any(file.needs_registry for file in files):
            registry = registry_of(table for file in files for table in file.tables)
            files = [self._file(e, registry) if f.needs_registry else f for e, f in zip(entries, files, strict=True)]
        return files, listing.problems

    def is_fresh(self, parquet: Path) -> bool:
        """Whether it was parsed just now, and so is in neither the archive nor the cache."""
        return self.scratch is not None and parquet.is_relative_to(self.scratch.name)

    def _file(self, entry: Entry, registry: Registry | None) -> InputFile:
        try:
            sha256 = remembered_hash(self.hashes, entry) or _hash_of(entry)
            key = parse_key(sha256, entry.name, registry, entry.layouts)
            for cache in self.caches:
                with suppress(OSError, KeyError, TypeError, ValueError):
                    return parsed_file(entry, sha256, cache / key)
            return self._parsed(entry, sha256, registry or Registry())
        except (OSError, *BAD_ZIP) as error:
            cause = error.strerror if isinstance(error, OSError) else "its zip is damaged"
            days = tuple(filter(None, [day_in_name(entry.name)]))
            return InputFile(entry.path, "", [], [Problem(f"cannot be read: {cause}.", entry.path, days=days)])

    def _parsed(self, entry: Entry, sha256: str, registry: Registry) -> InputFile:
        self.scratch = self.scratch or tempfile.TemporaryDirectory(prefix="nysettle-glance-")
        folder, registry = Path(tempfile.mkdtemp(dir=self.scratch.name)), replace(registry, was_asked=False)
        with entry.opened() as content, (folder / "file").open("wb") as copy:
            shutil.copyfileobj(content, copy, CHUNK_BYTES)
        reading = read_file(folder / "file", entry.name, folder, registry=registry, layouts=entry.layouts)
        (folder / "file").unlink()
        problems = [entry.placed(problem) for problem in reading.problems]
        return InputFile(entry.path, sha256, reading.tables, problems, registry.was_asked, entry.layouts)


def _hash_of(entry: Entry) -> str:
    digest = hashlib.sha256()
    with entry.opened() as content:
        while chunk := content.read(CHUNK_BYTES):
            digest.update(chunk)
    return digest.hexdigest()
