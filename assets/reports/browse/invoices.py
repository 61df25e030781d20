"""Every invoice that was issued, for the ISO's bill or to a counterparty."""

from dataclasses import dataclass

from assets.common.sql import literal, parquet_rows
from assets.reports.browse.digests import USD
from assets.reports.browse.listing import Listing, Row, listing_of
from assets.reports.browse.shelf import Reading
from assets.reports.invoice.billing import left_out_of
from assets.reports.invoice.lines import ITEMS
from assets.reports.invoice.store import ISO_INVOICES, OWN_INVOICES, Billing, billings_in
from assets.reports.invoice.totals import InvoiceTotal, invoice_totals
from assets.reports.not_computed import NotComputed
from assets.store.ledger.versions import versions_of


@dataclass(frozen=True)
class Issued:
    billing: Billing
    left_out: list[NotComputed]

    def totals(self, customer: str | None = None) -> list[InvoiceTotal]:
        return invoice_totals(self.billing, customer, self.left_out)


def issued_invoices(reading: Reading) -> dict[str, Issued]:
    """By name. Each series has its oldest first."""

    def work_out() -> dict[str, Issued]:
        billings = [each for series in (ISO_INVOICES, OWN_INVOICES) for each in billings_in(reading.home, series)]
        return {each.period.name: Issued(each, left_out_of(reading.home, each)) for each in billings}

    return reading.remembered("invoices", work_out)


def total_of(invoice: Issued, customer: str | None) -> Row:
    """An invoice of the first release does not say how much was assumed."""
    totals = invoice.totals(customer)
    assumed = [each.assumed_usd for each in totals if each.assumed_usd is not None]
    return {
        "amount_usd": sum(each.amount_usd for each in totals),
        "assumed_usd": sum(assumed),
        "is_assumption": bool(assumed) and any(each.is_assumption for each in totals),
        "is_estimate": any(each.is_estimate for each in totals),
    }


def totals_of(reading: Reading, name: str, invoices: list[Issued], customer: str | None = None) -> Listing:
    """A row for each invoice and customer, the latest first."""
    columns = f"""
        invoice varchar, counterparty varchar, customer_id varchar, first_day date, last_day date, issued_on date,
        amount_usd {USD}, assumed_usd {USD}, is_estimate boolean, is_incomplete boolean
    """
    rows = [
        vars(total)
        | {"counterparty": each.billing.period.counterparty}
        | {"is_incomplete": bool(total.unpublished_days or total.incomplete_days)}
        for each in reversed(invoices)
        for total in each.totals(customer)
    ]
    return listing_of(reading.connection, f"{name}_totals", columns, rows)


def lines_of(reading: Reading, invoice: Issued, customer: str | None) -> Listing:
    query = (
        f"from {parquet_rows([invoice.billing.lines])} where customer_id = coalesce({literal(customer)}, customer_id)"
    )
    order = f"customer_id, list_position({list(ITEMS)}, item), operating_day, version, resource_id, charge_code"
    return Listing(reading.connection, query, order)


def history_of(reading: Reading, invoice: Issued) -> Listing:
    """Each version of its days that has been published since, and the invoice that has billed it, if one has."""
    billing = invoice.billing
    same_party = [
        each.billing
        for each in issued_invoices(reading).values()
        if each.billing.period.counterparty == billing.period.counterparty
    ]
    billed = [(each.period.name, each.versions) for each in same_party]
    # A monthly invoice does not bill again the days that its weeks did.
    reached = {day: number for _, own in billed[: same_party.index(billing) + 1] for day, number in own.items()}
    rows = [
        {
            "operating_day": day,
            "version": version.number,
            "stage": version.manifest["stage"],
            "published_at": version.published_at.replace(microsecond=0),
            "invoice": next((name for name, own in billed if own.get(day, 0) >= version.number), None),
        }
        for day in billing.period.days
        for version in versions_of(reading.home, day)
        if version.number > reached.get(day, 0)
    ]
    columns = "operating_day date, version integer, stage varchar, published_at timestamptz, invoice varchar"
    return listing_of(reading.connection, "invoice_history", columns, rows)
