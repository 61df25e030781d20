"""Where the history lies: ledger/disputes/000001/{entry.json, lines.parquet}.

An entry is one statement, one person's change, or what new versions settled. None is ever changed. Taking the next
number is the one atomic step, so each is worked out from all those before it.
"""

import json
import re
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from assets.common.files import commit_folder, draft_in, read_cached_dict, sha256_of
from assets.common.problems import Refusal
from assets.common.sql import Connection, literal, parquet_rows, write_parquet
from assets.store.home import Home
from assets.store.ledger.disputes.lines import NO_LINES
from assets.store.ledger.disputes.records import Dispute, DisputeEvent, dispute_of
from assets.store.ledger.receipts import contradicts, entry_receipt, receipted_entries, write_receipt
from assets.store.ledger.versions import check_format, start_ledger

RECORD = "entry.json"
LINES = "lines.parquet"
RECORD_KEYS = {"number", "recorded_at", "statement", "events", "lines_sha256"}


@dataclass(frozen=True)
class Change:
    dispute: Dispute
    event: str
    note: str | None = None
    # The version of each of its days that its lines were held against. None where its lines stay as they were.
    versions: list[int] | None = None


@dataclass(frozen=True)
class Entry:
    folder: Path
    record: dict[str, Any]

    @property
    def lines(self) -> Path:
        path = self.folder / LINES
        if not path.exists() or sha256_of(path) != self.record["lines_sha256"]:
            raise Refusal(f"{path} is not as it was recorded. Restore it from a backup.")
        return path


def register_folder(home: Home) -> Path:
    return home.ledger / "disputes"


def entry_folders(home: Home) -> list[Path]:
    """With those that were recorded and are lost."""
    numbers = [int(path.name) for path in register_folder(home).glob("*") if re.fullmatch(r"\d{6}", path.name)]
    return [register_folder(home) / f"{each + 1:06d}" for each in range(max([0, *numbers, *receipted_entries(home)]))]


def read_entry(home: Home, folder: Path) -> Entry:
    record, number = read_cached_dict(folder / RECORD), int(folder.name)
    is_sound = record.keys() >= RECORD_KEYS and record["number"] == number
    if not is_sound or contradicts(entry_receipt(home, number), folder / RECORD):
        raise Refusal(
            f"{folder / RECORD} is missing or damaged, so the disputes' history is unknown. Restore it from a backup."
        )
    return Entry(folder, record)


@dataclass(frozen=True)
class Register:
    home: Home
    entries: list[Entry]

    @classmethod
    def read(cls, home: Home) -> "Register":
        check_format(home)
        return cls(home, [read_entry(home, folder) for folder in entry_folders(home)])

    @cached_property
    def _events(self) -> list[tuple[Entry, dict[str, Any]]]:
        return [(entry, event) for entry in self.entries for event in entry.record["events"]]

    @cached_property
    def disputes(self) -> dict[str, Dispute]:
        latest = {event["dispute_id"]: event for _, event in self._events}
        return {name: dispute_of(event) for name, event in latest.items()}

    @cached_property
    def statements(self) -> list[dict[str, Any]]:
        return [
            entry.record["statement"] | {"saved_at": entry.record["recorded_at"]}
            for entry in self.entries
            if entry.record["statement"]
        ]

    @cached_property
    def held_against(self) -> dict[str, list[int]]:
        return {event["dispute_id"]: event["versions"] for _, event in self._events if event["versions"]}

    def find(self, name: str) -> Dispute:
        """D-7 is also d-7, D7 and 7."""
        number = re.fullmatch(r"(?i)(?:d-?)?0*([0-9]+)", name.strip())
        if number and (found := self.disputes.get(f"D-{number[1]}")):
            return found
        if not self.disputes:
            raise Refusal(f"There is no dispute {name!r}, nor any other. `nysettle reconcile --save` opens them.")
        raise Refusal(
            f"There is no dispute {name!r}. The last is D-{len(self.disputes)}: see `nysettle disputes --all`."
        )

    def history(self, dispute_id: str) -> list[DisputeEvent]:
        return [
            DisputeEvent(
                dispute_id,
                datetime.fromisoformat(entry.record["recorded_at"]),
                then.status,
                then.claimed_usd,
                then.recovered_usd,
                then.open_usd,
                (entry.record["statement"] or {}).get("statement_id"),
                event["event"],
                event["note"],
            )
            for entry, event in self._events
            if event["dispute_id"] == dispute_id
            for then in [dispute_of(event)]
        ]

    def lines_of(self, dispute_ids: list[str], as_opened: bool = False) -> str:
        """A query of these disputes' lines."""
        events = reversed(self._events) if as_opened else self._events
        holders = {event["dispute_id"]: entry for entry, event in events if event["versions"]}
        by_folder: dict[Path, tuple[Entry, list[str]]] = {}
        for name in dispute_ids:
            by_folder.setdefault(holders[name].folder, (holders[name], []))[1].append(name)
        parts = [
            f"from {parquet_rows([entry.lines])} where dispute_id in ({', '.join(map(literal, names))})"
            for entry, names in by_folder.values()
        ]
        return " union all by name ".join([NO_LINES, *parts])

    def with_unrecorded(self, changes: list[Change]) -> "Register":
        """For a home that cannot be written to."""
        record = self._record([Change(each.dispute, each.event) for each in changes], None, None)
        return Register(self.home, [*self.entries, Entry(Path(), json.loads(_as_json(record)))])

    def append(
        self, changes: list[Change], lines: Connection | None = None, statement: dict[str, Any] | None = None
    ) -> bool:
        """`lines` has the table `new_lines`, with all the lines of each change that gives versions.

        False where another process has added an entry since this register was read. Then nothing is recorded.
        """
        start_ledger(self.home)
        number = len(self.entries) + 1
        with draft_in(register_folder(self.home)) as draft:
            draft.mkdir()
            if lines:
                write_parquet(lines, "from new_lines order by all", draft / LINES)
            record = self._record(changes, statement, sha256_of(draft / LINES) if lines else None)
            (draft / RECORD).write_text(_as_json(record), encoding="utf-8")
            if not commit_folder(draft, register_folder(self.home) / f"{number:06d}"):
                return False
        for each in range(1, number + 1):  # A writer may have been killed before it wrote its own.
            write_receipt(entry_receipt(self.home, each), register_folder(self.home) / f"{each:06d}" / RECORD)
        return True

    def _record(self, changes: list[Change], statement: dict[str, Any] | None, sha256: str | None) -> dict[str, Any]:
        return {
            "number": len(self.entries) + 1,
            "recorded_at": datetime.now(UTC).isoformat(timespec="seconds"),
            "statement": statement,
            "events": [
                asdict(each.dispute) | {"event": each.event, "note": each.note, "versions": each.versions}
                for each in changes
            ],
            "lines_sha256": sha256,
        }


def _as_json(record: dict[str, Any]) -> str:
    return json.dumps(record, default=str)
