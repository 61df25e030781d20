"""What an invoice comes to for each customer, and what that leaves out."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from assets.common import field_types
from assets.reports.invoice.store import Billing
from assets.reports.not_computed import NotComputed
from assets.reports.tabular import Notes
from assets.reports.wording import days_text

NOBODY = {"customer_id": None, "amount_usd": "0.00", "is_assumption": False, "is_estimate": False}


@dataclass(frozen=True)
class InvoiceTotal:
    invoice: str
    first_day: date
    last_day: date
    issued_on: date | None
    # None where the period billed nobody.
    customer_id: str | None
    amount_usd: "field_types.Usd"
    is_assumption: bool
    is_estimate: bool
    unpublished_days: int
    stale_days: int
    # The part of the amount that rests on assumptions. None for an invoice that was issued before release 0.2.0.
    assumed_usd: "field_types.UsdOrNone" = None
    # The days on which a family of charges was not computed.
    incomplete_days: int = 0


def invoice_totals(found: Billing, customer: str | None, left_out: list[NotComputed]) -> list[InvoiceTotal]:
    period, issued_at = found.period, found.record["issued_at"]
    return [
        InvoiceTotal(
            period.name,
            period.first,
            period.last,
            issued_at and date.fromisoformat(issued_at[:10]),
            row["customer_id"],
            Decimal(row["amount_usd"]),
            row["is_assumption"],
            row["is_estimate"],
            len(found.unpublished),
            len(found.stale),
            Decimal(row["assumed_usd"]) if "assumed_usd" in row else None,
            len({day for each in left_out if each.customer_id == row["customer_id"] for day in each.days}),
        )
        for row in found.record["customers"] or [NOBODY]
        if customer in (None, row["customer_id"])
    ]


def invoice_notes(found: Billing, left_out: list[NotComputed]) -> Notes:
    return [
        *[(None, f"Not published, so not included: {days_text(found.unpublished)}.")] * bool(found.unpublished),
        *((each.customer_id, f"Not computed: {each}") for each in left_out),
    ]
