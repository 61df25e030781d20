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

from assets.common.files import commit_folder, read_cached_dict, sha256_of
from assets.common.problems import Refusal
from assets.reports.invoice.cycle import Period
from assets.store.home import Home
from assets.store.ledger.receipts import contradicts, invoice_receipt, receipted_invoices, write_receipt
from assets.store.ledger.versions import check_format

RECORD = "invoice.json"
LINES = "lines.parquet"
RECORD_KEYS = {
    "kind",
    "first",
    "last",
    "issued_at",
    "versions",
    "held_back",
    "unpublished",
    "customers",
    "lines_sha256",
}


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
    def stale(self) -> list[date]:
        """The days that were waiting to be settled again when it was issued."""
        return [date.fromisoformat(day) for day in self.record.get("stale", [])]

    @property
    def lines(self) -> Path:
        path = self.folder / LINES
        if not path.exists() or sha256_of(path) != self.record["lines_sha256"]:
            raise Refusal(f"{path} is not as it was issued. Restore it from a backup.")
        return path


def invoices_folder(home: Home) -> Path:
    return home.ledger / "invoices"


def billing_count(home: Home) -> int:
    """With those that were issued and are lost."""
    numbers = [int(path.name) for path in invoices_folder(home).glob("*") if re.fullmatch(r"\d{6}", path.name)]
    return max([0, *numbers, *receipted_invoices(home)])


def read_billing(home: Home, number: int) -> Billing:
    folder = invoices_folder(home) / f"{number:06d}"
    record = read_cached_dict(folder / RECORD)
    if not record.keys() >= RECORD_KEYS or contradicts(invoice_receipt(home, number), folder / RECORD):
        raise Refusal(
            f"{folder / RECORD} is missing or damaged, so what was billed is unknown. Restore it from a backup."
        )
    return Billing(folder, record)


def issued(home: Home) -> list[Billing]:
    """Oldest first."""
    check_format(home)
    return [read_billing(home, number) for number in range(1, billing_count(home) + 1)]


def commit(home: Home, draft: Billing, number: int) -> Billing | None:
    """None where another process took that number first."""
    (draft.folder / RECORD).write_text(json.dumps(draft.record, indent=1), encoding="utf-8")
    folder = invoices_folder(home) / f"{number:06d}"
    if not commit_folder(draft.folder, folder):
        return None
    for each in range(1, number + 1):  # Earlier ones may have none yet.
        write_receipt(invoice_receipt(home, each), folder.with_name(f"{each:06d}") / RECORD)
    return Billing(folder, draft.record)
