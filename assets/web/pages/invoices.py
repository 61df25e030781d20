"""The invoices, and each one's lines, history and workbook."""

from functools import partial

from assets.reports.browse import invoices as report
from assets.reports.browse.listing import Listing, Row
from assets.reports.browse.selection import Selection
from assets.reports.browse.shelf import Reading
from assets.reports.invoice.lines import ADJUSTMENT
from assets.reports.invoice.totals import invoice_notes
from assets.reports.wording import days_text
from assets.web.address import Address, link, not_found
from assets.web.choosing import link_to
from assets.web.parts import ASSUMED, COUNTERPARTY, on_day
from assets.web.tables import Column, Table
from assets.web.view import About, View

CUSTOMER = Column("customer_id", "Customer")


def _opened(row: Row) -> str:
    return link("/invoice", name=row["invoice"], customer=row["customer_id"])


def _totals(name: str, title: str, listing: Listing, columns: list[Column], if_empty: str = "") -> Table:
    return Table(
        name, title, listing, [*columns, Column("amount_usd", "Amount", "usd", _opened), ASSUMED], if_empty=if_empty
    )


def invoices(reading: Reading, address: Address) -> View:
    issued = report.issued_invoices(reading).values()
    first = Column("invoice", "Invoice", link=lambda row: link("/invoice", name=row["invoice"]))
    dates = [Column("first_day", "From", "day"), Column("last_day", "To", "day"), Column("issued_on", "Issued", "day")]
    iso, own = ([each for each in issued if each.billing.period.book == book] for book in ("iso", "own"))
    tables = [
        _totals(
            "iso",
            "For the ISO's bill",
            report.totals_of(reading, "iso", iso),
            [first, CUSTOMER, *dates],
            "None is issued. `nysettle invoice --month MONTH` issues a month's.",
        ),
        _totals(
            "own",
            "To counterparties",
            report.totals_of(reading, "own", own),
            [first, COUNTERPARTY, CUSTOMER, *dates],
            "None is issued. `nysettle invoice --month MONTH --counterparty NAME` issues one.",
        ),
    ]
    return View("tables", "Invoices", {"kicker": "As they were issued"}, tables, section="Invoices")


def invoice(reading: Reading, address: Address) -> View:
    name, customer = address.text("name") or "", address.text("customer")
    if not (found := report.issued_invoices(reading).get(name)):
        raise not_found(f"No invoice {name!r} is issued.")
    if not found.totals(customer):
        raise not_found(f"{name} bills nothing to {customer!r}.")
    period, left_out = found.billing.period, [each for each in found.left_out if customer in (None, each.customer_id)]

    def beneath(row: Row) -> str:
        names = (row["customer_id"], row["resource_id"], row["charge_code"], period.counterparty)
        chosen = Selection(on_day(row), period.book, None, row["version"], *names)
        return link_to("/true-ups" if row["item"] == ADJUSTMENT else "/lines", chosen)

    def version(row: Row) -> str:
        chosen = Selection(on_day(row), period.book, version=row["version"], counterparty=period.counterparty)
        return link_to("/true-ups" if row["version"] > 1 else "/period", chosen)

    lines = [
        Column("operating_day", "Day", "day", beneath),
        Column("item", "Item"),
        *[CUSTOMER] * (customer is None),
        Column("resource_id", "Resource"),
        Column("charge_code", "Charge"),
        Column("quantity_mwh", "MWh", "mwh"),
        Column("amount_usd", "Amount", "usd", beneath),
    ]
    history = [
        Column("operating_day", "Day", "day", version),
        Column("version", "Version", "count"),
        Column("stage", "Stage"),
        Column("published_at", "Published", "time"),
        Column("invoice", "Billed on", link=lambda row: link("/invoice", name=row["invoice"])),
    ]
    totals, listing = report.totals_of(reading, "invoice", [found], customer), report.lines_of(reading, found, customer)
    tables = [
        _totals("customers", "By customer", totals, [Column("customer_id", "Customer", link=_opened)]),
        Table("lines", "Its lines", listing, lines, if_empty="It bills nothing."),
        Table(
            "history",
            "What has been published since",
            report.history_of(reading, found),
            history,
            "invoice",
            "An invoice never changes. A later version is billed as an adjustment, on the next monthly invoice.",
            "None of its days has a later version.",
            10,
        ),
    ]
    notes = invoice_notes(found.billing, left_out)
    facts = {
        "period": period,
        "customer": customer,
        "issued_on": found.totals(customer)[0].issued_on,
        "total": report.total_of(found, customer),
        "unpublished": days_text(found.billing.unpublished),
        "stale": days_text(found.billing.stale),
        "left_out": left_out,
    }
    trail = [("Invoices", "/invoices"), *[(name, link("/invoice", name=name))] * bool(customer)]
    words = filter(None, ["incomplete" * bool(notes), name, customer])
    files = {"invoice.xlsx": partial(listing.write, file_format="xlsx", notes=notes)}
    return View("invoice", f"Invoice {name}", facts, tables, trail, "Invoices", About([*words], notes), files)
