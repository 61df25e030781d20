"""Marks on published days that rest on another day's inputs, where those have changed since they were settled.

ledger/stale/2024-05-31.by.2024-05-10.json

A mark lasts until its day is settled again. It is in the ledger because invoices must know of it.
"""

import hashlib
import json
from dataclasses import asdict, dataclass
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

from assets.common.files import flush_to_disk, read_cached_dict, store_json
from assets.common.problems import Problem
from assets.store.home import Home
from assets.store.ledger.freshness import confirmed_inputs, stale_folder
from assets.store.ledger.versions import latest_version


@dataclass(frozen=True)
class StaleMark:
    day: date
    # The day whose rows changed. It is `day` itself where a correction covers it and it was left out of the run.
    changed_day: date
    # Each table that changed, with the resources whose rows did.
    tables: dict[str, list[str]]
    # When the inbox was read, and `inputs_digest` of what it then had for `day`.
    seen_at: str
    awaited_inputs: str

    def warning(self) -> Problem:
        whose = "its own" if self.day == self.changed_day else f"{self.changed_day}'s"
        message = (
            f"{self.day} is stale: it rests on {whose} {', '.join(self.tables) or 'inputs'}, which changed after it "
            f"was settled. Settle it again: nysettle run --from {self.day}"
        )
        return Problem(message, severity="warning")


def inputs_digest(inputs: list[dict[str, Any]]) -> str:
    return hashlib.sha256(json.dumps(sorted({(item["path"], item["sha256"]) for item in inputs})).encode()).hexdigest()


def put_mark(home: Home, mark: StaleMark) -> None:
    store_json(_path(home, mark.day, mark.changed_day), asdict(mark))


def drop_mark(home: Home, day: date, changed_day: date) -> None:
    if (path := _path(home, day, changed_day)).exists():
        path.unlink(missing_ok=True)
        flush_to_disk(path.parent)


def stale_marks(home: Home) -> list[StaleMark]:
    """Those that still hold. Another worker may have settled a day from those very inputs while it was marked."""
    return [
        mark
        for mark in _read(home, "*")
        if (version := latest_version(home, mark.day))
        and inputs_digest(confirmed_inputs(home, version)) != mark.awaited_inputs
    ]


def clear_marks(home: Home, day: date, seen_at: datetime, inputs: list[dict[str, Any]]) -> None:
    """The day has been settled from these inputs. A mark from a later reading of the inbox stays."""
    for mark in _read(home, str(day)):
        is_later = bool(mark.seen_at) and seen_at < datetime.fromisoformat(mark.seen_at) <= datetime.now(UTC)
        if not is_later or mark.awaited_inputs == inputs_digest(inputs):
            drop_mark(home, day, mark.changed_day)


def _path(home: Home, day: date, changed_day: date) -> Path:
    return stale_folder(home) / f"{day}.by.{changed_day}.json"


def _read(home: Home, day_pattern: str) -> list[StaleMark]:
    """A mark whose content is damaged still counts, by its name."""
    marks = []
    for path in sorted(stale_folder(home).glob(f"{day_pattern}.by.????-??-??.json")):
        if not path.name.startswith("."):
            day, changed_day = map(date.fromisoformat, path.stem.split(".by."))
            kept = read_cached_dict(path)
            facts = kept.get("tables", {}), kept.get("seen_at", ""), kept.get("awaited_inputs", "")
            marks.append(StaleMark(day, changed_day, *facts))
    return marks
