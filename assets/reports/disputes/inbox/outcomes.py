"""What became of each file, and whether another try could end otherwise."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any, Literal

from assets.common.files import read_cached_dict, write_json
from assets.reports.disputes.inbox.folder import Folder, digest, hash_of
from assets.reports.invoice.store import billing_count
from assets.store.home import Home
from assets.store.ledger.disputes.register import Register
from assets.store.ledger.versions import latest_versions

Status = Literal["saved", "saved before", "waiting", "refused", "passed over"]
UNSAVED = ("waiting", "refused")


@dataclass(frozen=True)
class StatementOutcome:
    # Relative to the inbox.
    file: str
    status: Status
    statement_id: str | None = None
    detail: str = ""
    # The ids of the disputes that it opened, and of those that it moved.
    opened: list[str] = field(default_factory=list)
    moved: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def saved_hashes(home: Home) -> dict[str | None, str]:
    return {each["sha256"]: each["statement_id"] for each in Register.read(home).statements}


def note_round(
    home: Home, folder: Folder, outcomes: list[StatementOutcome], versions: dict[date, int], invoices: int, today: date
) -> None:
    """`versions` has the days of the unsaved files, 0 if unpublished. It and `invoices` are from before the round."""
    saved = saved_hashes(home)
    write_json(
        _note(home),
        {
            "stamp": folder.stamp,
            "files": [each.path for each in folder.statements if hash_of(each) not in saved],
            "unsaved": [[each.file, each.status, each.detail] for each in outcomes if each.status in UNSAVED],
            "versions": {str(day): number for day, number in versions.items()},
            "invoices": invoices,
            "today": str(today),
        },
    )


def reason_to_try(home: Home, folder: Folder, today: date) -> str | None:
    """A key of all that a round would now depend on, or None where it would only repeat the last."""
    saved = saved_hashes(home)
    if not (files := [each.path for each in folder.statements if hash_of(each) not in saved]):
        return None
    last = read_cached_dict(_note(home))
    now: dict[str, Any] = {"stamp": folder.stamp, "files": files}
    if last.get("unsaved"):
        latest = latest_versions(home, map(date.fromisoformat, last["versions"]))
        versions = dict.fromkeys(last["versions"], 0) | {str(each.day): each.number for each in latest}
        # Once a day too, for a cause that lay elsewhere, such as a full disk.
        now |= {"versions": versions, "invoices": billing_count(home), "today": str(today)}
    return None if now.items() <= last.items() else digest(now)


def still_unsaved(home: Home, folder: Folder) -> list[StatementOutcome]:
    """As the last round left them, but for those that have since been saved by hand or taken away."""
    saved = saved_hashes(home)
    files = {each.path for each in folder.statements if hash_of(each) not in saved}
    noted = read_cached_dict(_note(home)).get("unsaved", [])
    return [StatementOutcome(file, status, detail=detail) for file, status, detail in noted if file in files]


def _note(home: Home) -> Path:
    return home.cache / "inbox-statements.json"
