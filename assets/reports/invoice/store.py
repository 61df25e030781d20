"""Where issued invoices lie: ledger/invoices/000001/{invoice.json, lines.parquet}.

A billing holds one period's invoices, one for each customer. Billings are numbered in the order of issue, and
taking the next number is the one atomic step. So each is worked out from all those before it.
"""

import json
import re
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from assets.common.files import claim, flush_to_disk, sha256_of
from assets.common.problems import Refusal
from assets.reports.invoice.cycle import Period
from assets.store.home import Home
from assets.store.ledger.versions import check_format

RECORD = "invoice.json"
LINES = "lines.parquet"


@dataclass(frozen=True)
class Billing:
    folder: Path
    record: dict[str, Any]

    @property
    def period(self) -> Period:
        return Period(self.record["kind"], *(date.fromisoformat(self.record[end]) for end in ("first", "last")))

    @property
    def versions(self) -> dict[date, int]:
        """The version up to which it billed each day."""
        return {date.fromisoformat(day): number for day, number in self.record["versions"].items()}

    @property
    def unpublished(self) -> list[date]:
        return [date.fromisoformat(day) for day in self.record["unpublished"]]

    @property
    def lines(self) -> Path:
        path = self.folder / LINES
        if not path.exists() or sha256_of(path) != self.record["lines_sha256"]:
            raise Refusal(f"{path} is not as it was issued. Restore it from a backup.")
        return path


def invoices_folder(home: Home) -> Path:
    return home.ledger / "invoices"


def issued(home: Home) -> list[Billing]:
    """Oldest first."""
    check_format(home)
    count = max(
        (int(path.name) for path in invoices_folder(home).glob("*") if re.fullmatch(r"\d{6}", path.name)), default=0
    )
    billings = []
    for number in range(1, count + 1):
        folder = invoices_folder(home) / f"{number:06d}"
        try:
            billings.append(Billing(folder, json.loads((folder / RECORD).read_text(encoding="utf-8"))))
        except (OSError, ValueError) as error:
            raise Refusal(
                f"{folder / RECORD} is missing or damaged, so what was billed is unknown. Restore it from a backup."
            ) from error
    return billings


def commit(home: Home, draft: Billing, number: int) -> Billing | None:
    """None where another process took that number first."""
    (draft.folder / RECORD).write_text(json.dumps(draft.record, indent=1), encoding="utf-8")
    for path in (*draft.folder.iterdir(), draft.folder):
        flush_to_disk(path)
    folder = invoices_folder(home) / f"{number:06d}"
    if not claim(draft.folder, folder):
        return None
    flush_to_disk(folder.parent)
    return Billing(folder, draft.record)
