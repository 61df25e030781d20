"""What lies under `statements/`: the statements in the order of their names, and their mapping."""

import hashlib
import json
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path, PurePosixPath

from assets.common.files import sha256_of
from assets.common.problems import Refusal
from assets.ingest.catalog import stamp_of
from assets.ingest.inbox import OTHER_PACKINGS, Entry, list_inbox, tables_offered
from assets.ingest.statements_folder import STATEMENTS
from assets.reading.declared.declaration import LAYOUTS_FILE
from assets.reading.declared.layouts_file import layouts_file_in
from assets.reading.names import TABLE_SUFFIXES, WORKBOOK_SUFFIXES, suffix_of, unpacked_name
from assets.store.home import Home

MAPPING = "mapping"
CHANGES_SINCE = "changes-since-"
PACKED = (".zip", *OTHER_PACKINGS)


@dataclass(frozen=True)
class Folder:
    inbox: Path
    statements: list[Entry]
    mappings: list[Entry]
    # Such as PDFs, which are kept for people.
    passed_over: list[Entry]
    # Changes whenever a statement does, or a file that says how to read one.
    stamp: str

    @property
    def mapping(self) -> Path | None:
        if len(self.mappings) > 1:
            raise Refusal(f"There are several mappings: {', '.join(each.path for each in self.mappings)}. Keep one.")
        return self.mappings[0].location if self.mappings else None


def open_folder(home: Home, inbox: Path) -> Folder:
    """No statement is read."""
    if not inbox.is_dir() or STATEMENTS not in (path.name.casefold() for path in inbox.iterdir()):
        return Folder(inbox, [], [], [], "")
    listing = list_inbox(inbox, skip=home.outermost)
    statements, mappings, passed_over = list[Entry](), list[Entry](), list[Entry]()
    for entry in sorted(listing.statements, key=_place_in_order):
        name = entry.name.casefold()
        if name == LAYOUTS_FILE or name.startswith("readme"):
            continue
        if not (entry.layouts or suffix_of(name) in (*TABLE_SUFFIXES, *WORKBOOK_SUFFIXES) or name.endswith(PACKED)):
            passed_over.append(entry)
        elif name.startswith(f"{MAPPING}.") and entry.path.count("/") == 1:
            mappings.append(entry)
        else:
            statements.append(entry)
    names = [each for each in listing.entries if "resource_map" in tables_offered(each.path, each.layouts)]
    paths = {each.location for each in (*listing.statements, *names)} | set(filter(None, [layouts_file_in(inbox)]))
    return Folder(inbox, statements, mappings, passed_over, digest([(path, _stamp(path)) for path in sorted(paths)]))


def name_parts(name: str) -> list[str | int]:
    """Text and numbers by turns, so that v2 comes before v10, and july before july-final."""
    return _parts(PurePosixPath(unpacked_name(name)).stem)


def comes_before(one: Entry, other: Entry) -> bool:
    """Whether their names say so, or their folders where the names are the same."""
    (name, of_changes, folder, _), theirs = _place_in_order(one), _place_in_order(other)
    if name != theirs[0]:
        return _is_earlier(name, theirs[0])
    return _is_earlier(folder, theirs[2]) if of_changes == theirs[1] else theirs[1]


def is_named_earlier(one: str, other: str) -> bool:
    return _is_earlier(name_parts(one), name_parts(other))


def _place_in_order(entry: Entry) -> tuple[list[str | int], bool, list[str | int], str]:
    folder = entry.path.rpartition("/")[0]
    return name_parts(entry.name), CHANGES_SINCE in folder.casefold(), _parts(folder), entry.path


def _parts(text: str) -> list[str | int]:
    parts = [int(part) if index % 2 else part for index, part in enumerate(re.split("([0-9]+)", text.casefold()))]
    return parts if parts[-1] != "" else parts[:-1]


def _is_earlier(ones: list[str | int], others: list[str | int]) -> bool:
    """By a lower number, or as the other has words added. The alphabet alone would put `final` before `initial`."""
    for index, (own, theirs) in enumerate(zip(ones, others, strict=False)):
        if isinstance(own, int) and isinstance(theirs, int) and own != theirs:
            return own < theirs
        if own != theirs:
            return index == len(ones) - 1 and str(theirs).startswith(str(own))
    return len(ones) < len(others)


def since_of(entry: Entry) -> str | None:
    """Where a true-up's changes start, as its folder declares."""
    folders = [part for part in PurePosixPath(entry.path).parts[1:-1] if part.casefold().startswith("change")]
    if not folders:
        return None
    if len(folders) > 1 or not folders[0].casefold().startswith(CHANGES_SINCE):
        raise Refusal(
            f"Its folder, {folders[-1]}, does not say where its changes start. "
            f"Keep it in one that is named like {CHANGES_SINCE}M-2024-07."
        )
    return folders[0][len(CHANGES_SINCE) :]


def hash_of(entry: Entry) -> str | None:
    """None for what is no file of its own, or cannot be read."""
    with suppress(OSError):
        if not entry.member and entry.location.is_file():
            return _hash(entry.location, *_stamp(entry.location))
    return None


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, default=str).encode()).hexdigest()[:16]


@lru_cache(maxsize=4_096)
def _hash(path: Path, *stamp: int) -> str:
    return sha256_of(path)


def _stamp(path: Path) -> tuple[int, ...]:
    with suppress(OSError):
        return tuple(stamp_of(path.stat()))
    return ()
