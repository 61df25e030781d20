"""Our invoices and statements."""

import tempfile
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from assets.common.clock import month_end
from assets.common.problems import Refusal
from assets.common.sql import literal, parquet_rows
from assets.reports.as_of import When
from assets.reports.invoice import billing, store
from assets.reports.invoice.counterparties import still_billed_to
from assets.reports.invoice.cycle import Period, month_of, week_of
from assets.reports.invoice.totals import InvoiceTotal as InvoiceTotal
from assets.reports.invoice.totals import invoice_notes, invoice_totals
from assets.reports.not_computed import NotComputed
from assets.store.ledger.views import connect
from nysettle._arguments import Day, Location, as_day, as_days, as_month, as_path
from nysettle._home import OfHome, refusing
from nysettle._rows import Rows

if TYPE_CHECKING:
    from assets.reports.statement.write import Written


@dataclass(frozen=True)
class Invoice:
    period: Period
    # None for a preview.
    issued_at: datetime | None
    # Whether this call issued it.
    is_new: bool
    totals: list[InvoiceTotal]
    lines: Rows
    # What a weekly invoice leaves for the monthly one, over all customers.
    held_back_usd: Decimal | None
    # Its days that were not published, or were waiting to be settled again, when it was issued.
    unpublished: list[date]
    stale: list[date]
    # For a monthly invoice: published days of earlier months that no invoice holds.
    never_invoiced: list[date]
    not_computed: list[NotComputed] = field(default_factory=list)
    # Other counterparties that hold an invoice for the same charges and days, and whose next one takes them back.
    still_billed_to: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Statements:
    written: "list[Written]"
    unpublished: list[date]


class Billing(OfHome):
    @refusing
    def invoice(
        self,
        *,
        week: Day | None = None,
        month: Day | None = None,
        customer: str | None = None,
        preview: bool = False,
        partial: bool = False,
        stale: bool = False,
        counterparty: str | None = None,
    ) -> Invoice:
        """Issue the invoices of the week that holds this day, or of this month, or give them again.

        A period is issued to all customers at once; `customer` only narrows what is given back. With a
        `counterparty` it bills that one's lines of the own book, in place of the ISO's.
        """
        if week is not None and month is None:
            period = week_of(as_day(week), counterparty)
        elif month is not None and week is None:
            period = month_of(as_month(month), counterparty)
        else:
            raise Refusal("Give either a week or a month.")
        with tempfile.TemporaryDirectory() as scratch:
            # A misspelt customer is refused before anything is issued.
            if preview or customer is not None:
                found, is_new = billing.preview(self.home, period, Path(scratch)), False
                names = [row["customer_id"] for row in found.record["customers"]]
                if customer is not None and customer not in names:
                    others = ", ".join(names) or "nobody"
                    raise Refusal(f"{period.name} bills nothing to {customer!r}. It bills: {others}.")
            if not preview:
                found, is_new = billing.issue(self.home, period, partial, stale)
            billed_too = [] if counterparty is None else still_billed_to(self.home, found)
            connection = connect()
            connection.execute(f"""
                create table lines as from {parquet_rows([found.lines])}
                where customer_id = coalesce({literal(customer)}, customer_id)
            """)
        issued_at, held_back_usd = found.record["issued_at"], found.record.get("held_back_usd")
        left_out = [each for each in billing.left_out_of(self.home, found) if customer in (None, each.customer_id)]
        return Invoice(
            period,
            issued_at and datetime.fromisoformat(issued_at),
            is_new,
            invoice_totals(found, customer, left_out),
            Rows(self.home, connection, "from lines", notes=invoice_notes(found, left_out)),
            held_back_usd and Decimal(held_back_usd),
            found.unpublished,
            found.stale,
            billing.never_invoiced(self.home, period) if period.kind == "monthly" else [],
            left_out,
            billed_too,
        )

    @refusing
    def invoices(self, customer: str | None = None, *, counterparty: str | None = None) -> list[InvoiceTotal]:
        """Each issued invoice's total, oldest first: the ISO's, or those of one counterparty."""
        return [
            total
            for found in store.issued(self.home, counterparty)
            for total in invoice_totals(found, customer, billing.left_out_of(self.home, found))
        ]

    @refusing
    def statement(
        self,
        first: Day | None = None,
        last: Day | None = None,
        *,
        month: Day | None = None,
        customer: str | None = None,
        output: Location | None = None,
        hourly: bool = False,
        zeros: bool = False,
        by_account: bool = False,
        account: str | None = None,
        as_of: When | None = None,
        book: str = "iso",
    ) -> Statements:
        """Write each customer's page and workbook, by default into the home's reports/statements.

        With `by_account` each sub-account gets one in place of each customer, and with `account` that one alone.
        One `as_of` a time has that time in its files' names, and so has one whose `book` is own or all.
        """
        from assets.reports.statement.write import write_statements

        if month is not None and first is None and last is None:
            days = as_days(as_month(month), month_end(as_month(month)))
        elif month is None and first is not None:
            days = as_days(first, last)
        else:
            raise Refusal("Give either a month, or a first day and perhaps a last.")
        folder = None if output is None else as_path(output)
        by_account = by_account or account is not None
        if by_account and customer is not None:
            raise Refusal("A statement is of a customer or of an account. Give one of the two.")
        party = account if by_account else customer
        return Statements(*write_statements(self.home, days, folder, party, hourly, zeros, by_account, as_of, book))
