"""Where issued invoices lie: ledger/invoices/000001/{invoice.json, lines.parquet}.

A billing holds one period's invoices, one for each customer. Those to counterparties lie apart, in
ledger/counterparty_invoices/, so that nothing which reads the ISO's, in this release or an older one, can meet them.
"""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from assets.reports.invoice.cycle import Period
from assets.store.home import Home
from assets.store.ledger.series import Series

RECORD = "invoice.json"
LINES = "lines.parquet"
RECORD_KEYS = frozenset(
    ("kind", "first", "last", "issued_at", "versions", "held_back", "unpublished", "customers", "lines_sha256")
)
ISO_INVOICES = Series("invoices", "invoice", RECORD, RECORD_KEYS, "an invoice", "issued", "what was billed")
OWN_INVOICES = replace(
    ISO_INVOICES, name="counterparty_invoices", receipt="counterparty_invoice", keys=RECORD_KEYS | {"counterparty"}
)


@dataclass(frozen=True)
class Billing:
    folder: Path
    record: dict[str, Any]

    @property
    def period(self) -> Period:
        first, last = (date.fromisoformat(self.record[end]) for end in ("first", "last"))
        return Period(self.record["kind"], first, last, self.record.get("counterparty"))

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
        return ISO_INVOICES.checked(self.folder / LINES, self.record["lines_sha256"])


def series_of(counterparty: str | None) -> Series:
    return ISO_INVOICES if counterparty is None else OWN_INVOICES


def invoices_folder(home: Home) -> Path:
    return ISO_INVOICES.folder(home)


def billing_count(home: Home) -> int:
    """The ISO's, with those that were issued and are lost."""
    return len(ISO_INVOICES.folders(home))


def billings_in(home: Home, series: Series) -> list[Billing]:
    """Oldest first."""
    return [Billing(folder, record) for folder, record in series.read(home).items()]


def issued_to(billings: list[Billing], counterparty: str | None) -> list[Billing]:
    return [billing for billing in billings if billing.period.counterparty == counterparty]


def issued(home: Home, counterparty: str | None = None) -> list[Billing]:
    """The ISO's, or those of one counterparty. Oldest first."""
    return issued_to(billings_in(home, series_of(counterparty)), counterparty)


def commit(home: Home, draft: Billing, number: int) -> Billing | None:
    """None where another process took that number first."""
    folder = series_of(draft.period.counterparty).commit(home, draft.folder, draft.record, number)
    return Billing(folder, draft.record) if folder else None
