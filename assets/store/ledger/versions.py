"""Where versions lie, and how one is committed.

ledger/format.json
ledger/days/2024-04-29/v0001/{manifest.json, lines_by_hour.parquet, rule_lines.parquet, ...}

A large day has no rule_lines.parquet, but a rule_lines.RULE.parquet for each rule.
The company's own book, where a day has one, is in own_lines_by_hour.parquet and own_rule_lines.parquet.
"""

import json
import re
from collections.abc import Container, Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from assets.common.files import commit_folder, read_cached_json, store_json
from assets.common.problems import Refusal
from assets.store.home import Home
from assets.store.ledger.receipts import receipted_versions, version_receipt, write_receipt

FORMAT = 2
MANIFEST = "manifest.json"
# Beside the rules' own files, this one has no rows and every column, so that together they read as the one file does.
RULE_COLUMNS = "rule_lines._columns.parquet"
ISO, OWN, BOTH = BOOKS = ("iso", "own", "all")


@dataclass(frozen=True)
class Version:
    day: date
    number: int
    folder: Path
    # Whose lines its readers are given. Nobody sees the own book without asking for it.
    book: str = ISO

    def table(self, name: str) -> Path:
        return self.folder / f"{name}.parquet"

    def has(self, name: str) -> bool:
        """Whether it was stored with this table. A lost file is refused, or it would pass for a day with no rows."""
        if not (is_there := self.table(name).exists()) and self.table(name).name in self.manifest.get("files", ()):
            raise Refusal(f"{self.folder} has lost a file. Restore it from a backup.")
        return is_there

    def rule_files(self) -> list[Path]:
        """The files of `rule_lines`. The manifest names a large day's, so that a lost one is missed."""
        whole = self.table("rule_lines")
        if whole.exists() or RULE_COLUMNS not in self.manifest["files"]:
            return [whole]
        return [self.folder / name for name in sorted(self.manifest["files"]) if name.startswith("rule_lines.")]

    @cached_property
    def manifest(self) -> dict[str, Any]:
        try:
            return json.loads((self.folder / MANIFEST).read_text(encoding="utf-8"))
        except (OSError, ValueError) as error:
            raise Refusal(f"{self.folder / MANIFEST} is damaged. Restore it from a backup.") from error

    @property
    def published_at(self) -> datetime:
        try:
            return datetime.fromisoformat(self.manifest["published_at"])
        except (KeyError, TypeError, ValueError):
            raise Refusal(f"{self.folder} does not say when it was published. Restore it from a backup.") from None


def in_book(versions: Iterable[Version], book: str) -> list[Version]:
    """The same versions, whose `lines_by_hour` and `rule_lines` are read from this book."""
    if book not in BOOKS:
        raise Refusal(f"There is no book {book!r}. Choose from {', '.join(BOOKS)}.")
    return [replace(version, book=book) for version in versions]


def days_folder(home: Home) -> Path:
    return home.ledger / "days"


def check_format(home: Home) -> None:
    marker = home.ledger / "format.json"
    if not marker.exists() and not days_folder(home).exists():
        return
    content = read_cached_json(marker)
    found = content.get("format") if isinstance(content, dict) else None
    if not isinstance(found, int):
        raise Refusal(f"{marker} is missing or damaged, so the ledger's format is unknown. Restore it.")
    if found > FORMAT:
        raise Refusal(f"The ledger has format {found}, newer than this release's {FORMAT}. Upgrade nysettle.")


def start_ledger(home: Home) -> None:
    check_format(home)
    # Nothing older is rewritten. The number only keeps an older release from misreading what is added.
    if read_cached_json(home.ledger / "format.json") != {"format": FORMAT}:
        store_json(home.ledger / "format.json", {"format": FORMAT})


def receipt_versions(home: Home) -> None:
    """For those of the first release, and for one whose run was killed just after it was committed."""
    receipted = set(receipted_versions(home))
    for day in published_days(home):
        for version in versions_of(home, day):
            if (day, version.number) not in receipted and read_cached_json(version.folder / MANIFEST):
                write_receipt(version_receipt(home, day, version.number), version.folder / MANIFEST)


def _names_in(folder: Path, pattern: str) -> list[str]:
    return [path.name for path in folder.iterdir() if re.fullmatch(pattern, path.name)] if folder.is_dir() else []


def published_days(home: Home, first: date | None = None, last: date | None = None) -> list[date]:
    check_format(home)
    days = sorted(map(date.fromisoformat, _names_in(days_folder(home), r"\d{4}-\d\d-\d\d")))
    return [day for day in days if (first or day) <= day <= (last or day) and versions_of(home, day)]


def versions_of(home: Home, day: date) -> list[Version]:
    """Oldest first."""
    folder = days_folder(home) / day.isoformat()
    found = [Version(day, int(name[1:]), folder / name) for name in _names_in(folder, r"v\d+")]
    return sorted(found, key=lambda version: version.number)


def latest_version(home: Home, day: date) -> Version | None:
    versions = versions_of(home, day)
    return versions[-1] if versions else None


def latest_versions(home: Home, days: Iterable[date]) -> list[Version]:
    return [version for day in days if (version := latest_version(home, day))]


def version_at(home: Home, day: date, number: int) -> Version:
    """Where it lies, or would."""
    return Version(day, number, days_folder(home) / day.isoformat() / f"v{number:04d}")


def lost_versions(home: Home) -> list[Version]:
    """Those that were published, by their receipts, and are gone."""
    receipted = (version_at(home, day, number) for day, number in receipted_versions(home))
    return [version for version in receipted if not version.folder.is_dir()]


def refuse_lost_latest(home: Home, days: Container[date]) -> None:
    """Or an older version, or none, would pass for our latest word on one of these days."""
    for lost in lost_versions(home):
        if lost.day in days and all(version.number < lost.number for version in versions_of(home, lost.day)):
            raise Refusal(f"The latest version of {lost.day}, {lost.folder}, is gone. Restore it from a backup.")


def next_number(home: Home, day: date, latest: Version | None) -> int:
    """A lost version's number is not given again, so that it can be restored and is never mistaken."""
    number = latest.number + 1 if latest else 1
    while version_receipt(home, day, number).exists() and not version_at(home, day, number).folder.exists():
        number += 1
    return number


def commit(home: Home, draft: Path, day: date, number: int) -> Version | None:
    """One rename makes the version. None where another process took that number first."""
    version = version_at(home, day, number)
    if not commit_folder(draft, version.folder):
        return None
    write_receipt(version_receipt(home, day, number), version.folder / MANIFEST)
    return version


def archived_inputs(manifest: dict[str, Any]) -> list[dict[str, Any]]:
    """The `path` and `sha256` of every file that a version rests on. A damaged `extensions` gives an empty one."""
    try:
        code = [file for extension in manifest.get("extensions", []) for file in extension["files"]]
    except (KeyError, TypeError):
        code = [{}]
    return inbox_files(manifest) + code


def inbox_files(manifest: dict[str, Any]) -> list[dict[str, Any]]:
    """Each table's file, and the `layouts.toml` that any was read by."""
    return [*manifest["inputs"], *(item["layout"] for item in manifest["inputs"] if "layout" in item)]
