"""Where versions lie, and how one is committed.

ledger/format.json
ledger/days/2024-04-29/v0001/{manifest.json, lines_by_hour.parquet, rule_lines.parquet, ...}
"""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

from assets.common.files import claim, flush_to_disk, read_cached_json, replacing
from assets.common.problems import Refusal
from assets.store.home import Home

FORMAT = 1
MANIFEST = "manifest.json"


@dataclass(frozen=True)
class Version:
    day: date
    number: int
    folder: Path

    def table(self, name: str) -> Path:
        return self.folder / f"{name}.parquet"

    @cached_property
    def manifest(self) -> dict[str, Any]:
        try:
            return json.loads((self.folder / MANIFEST).read_text(encoding="utf-8"))
        except (OSError, ValueError) as error:
            raise Refusal(f"{self.folder / MANIFEST} is damaged. Restore it from a backup.") from error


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
    if not (home.ledger / "format.json").exists():
        with replacing(home.ledger / "format.json") as draft:
            draft.write_text(json.dumps({"format": FORMAT}), encoding="utf-8")
            flush_to_disk(draft)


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


def commit(home: Home, draft: Path, day: date, number: int) -> Version | None:
    """One rename makes the version. None where another process took that number first."""
    for path in (*draft.iterdir(), draft):
        flush_to_disk(path)
    folder = days_folder(home) / day.isoformat() / f"v{number:04d}"
    if not claim(draft, folder):
        return None
    for parent in (folder.parent, days_folder(home), home.ledger):
        flush_to_disk(parent)
    return Version(day, number, folder)
