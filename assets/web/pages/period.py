"""A period's bill, and the hourly lines beneath it."""

from collections.abc import Callable
from typing import Any

from assets.reports.browse.bill import Bill
from assets.reports.browse.listing import Row
from assets.reports.browse.selection import PARTS_OF, Selection
from assets.reports.browse.shelf import Reading
from assets.store.ledger.versions import BOTH, ISO, OWN
from assets.web.address import Address
from assets.web.charts import net_by_day
from assets.web.choosing import link_to, refuse_unknown_names, selection_in, span_in
from assets.web.parts import (
    ASSUMED,
    BOOK,
    BOOKS,
    COUNTERPARTY,
    NO_LINES,
    PART_NAMES,
    about,
    bill_notices,
    controls,
    line_link,
    on_day,
    span_words,
    trail_to,
)
from assets.web.tables import Column, Table
from assets.web.view import View

# For each book, what its total is the sum of: the figure, its heading, and what narrows the lines to it.
PIECES: dict[str, list[tuple[str, str, dict[str, Any]]]] = {
    ISO: [(f"{part}_usd", PART_NAMES[part], {"part": part}) for part in PARTS_OF[ISO]],
    OWN: [(f"{part}_usd", PART_NAMES[part], {"part": part}) for part in PARTS_OF[OWN]],
    BOTH: [(f"{book}_usd", BOOKS[book], {"book": book}) for book in (ISO, OWN)],
}


def bill_in(reading: Reading, address: Address) -> Bill:
    return checked(Bill(reading, selection_in(reading, address, span_in(reading, address))))


def checked(bill: Bill) -> Bill:
    if not (bill.total and bill.total["has_lines"]):
        refuse_unknown_names(bill.reading, bill.chosen)
    return bill


def bill_facts(bill: Bill, path: str, more: dict[str, object] | None = None) -> dict[str, Any]:
    return controls(bill.reading, path, bill.chosen, more) | {"bill": bill, "told": bill_notices(bill)}


def title_of(chosen: Selection) -> str:
    names = filter(
        None,
        (chosen.resource or chosen.customer, chosen.charge, chosen.counterparty, PART_NAMES.get(chosen.part or "")),
    )
    return ", ".join(names) or span_words(chosen.span)


def period(reading: Reading, address: Address) -> View:
    bill = bill_in(reading, address)
    chosen, days = bill.chosen, bill.chosen.span.period.days
    has_days = len(days) > 1 and chosen.span.is_whole_days
    tables = [
        *[_by(bill, "customer", "By customer", "customer_id")] * (chosen.customer is None),
        *[_by(bill, "resource", "By resource", "resource_id", "customer_id")] * (chosen.resource is None),
        by_charge(bill),
        *[_by_day(bill)] * has_days,
    ]
    chart = net_by_day(bill, chosen) if has_days else None
    facts = bill_facts(bill, "/period") | {"pieces": _pieces(chosen), "chart": chart}
    return View("period", title_of(chosen), facts, tables, trail_to(chosen)[:-1], "Bill", about(chosen, facts["told"]))


def _pieces(chosen: Selection) -> list[tuple[str, str, dict[str, Any]]]:
    return [] if chosen.part else PIECES[chosen.book]


def _money(chosen: Selection, of_row: Callable[[Row], dict[str, Any] | None]) -> list[Column]:
    """Each figure leads to the hourly lines that it is the sum of."""

    def column(name: str, heading: str, narrowed: dict[str, Any] | None) -> Column:
        def beneath(row: Row) -> str | None:
            own = of_row(row)
            if own is None or narrowed is None or (narrowed and not row[name]):
                return None
            return link_to("/lines", chosen, None, **own | narrowed)

        return Column(name, heading, "usd", beneath)

    assumed = column(ASSUMED.name, ASSUMED.heading, None if chosen.part else {"part": "assumed"})
    return [*(column(*each) for each in _pieces(chosen)), column("amount_usd", "Net amount", {}), assumed]


def _by(bill: Bill, kind: str, title: str, *key: str) -> Table:
    chosen = bill.chosen
    has_own_page = kind == "resource" and not (chosen.charge or chosen.counterparty or chosen.part)

    def names(row: Row) -> dict[str, Any] | None:
        return {name.removesuffix("_id"): row[name] for name in key} if row[key[0]] else None

    def page(row: Row) -> str:
        return link_to("/resource" if has_own_page else "/period", chosen, None, **names(row) or {})

    columns = [
        Column(key[0], kind.capitalize(), link=page),
        *[Column("customer_id", "Customer")] * (len(key) > 1 and chosen.customer is None),
        *_money(chosen, names),
    ]
    return Table(f"{kind}s", title, bill.by(*key), columns, if_empty=NO_LINES, page_rows=15)


def by_charge(bill: Bill) -> Table:
    chosen = bill.chosen
    path = "/period" if chosen.resource is None and chosen.charge is None else "/lines"

    def names(row: Row) -> dict[str, Any]:
        return {"charge": row["charge_code"], "book": row["book"]}

    columns = [
        Column("charge_code", "Charge", link=lambda row: link_to(path, chosen, None, **names(row))),
        Column("description", "What it is", "words"),
        *[BOOK] * (chosen.book == BOTH),
        Column("section", "Tariff"),
        Column("quantity_mwh", "MWh", "mwh"),
        *_money(chosen, names)[-2:],
    ]
    return Table("charges", "By charge", bill.by_charge(), columns, if_empty=NO_LINES)


def _by_day(bill: Bill) -> Table:
    columns = [
        Column("operating_day", "Day", "day", lambda row: link_to("/period", bill.chosen, span=on_day(row))),
        *_money(bill.chosen, lambda row: {"span": on_day(row)}),
    ]
    return Table("days", "By day", bill.by("operating_day"), columns, if_empty=NO_LINES, page_rows=31)


def lines(reading: Reading, address: Address) -> View:
    bill, zeros = bill_in(reading, address), address.one_of("zeros", ["yes"])
    chosen = bill.chosen

    def explained(row: Row) -> str | None:
        return line_link(row, as_of=chosen.as_of, version=chosen.version)

    def of_resource(row: Row) -> str | None:
        return link_to("/resource", chosen.unnarrowed, resource=row["resource_id"]) if row["resource_id"] else None

    columns = [
        Column("hour_beginning", "Hour beginning", "hour", explained),
        *[Column("customer_id", "Customer")] * (chosen.customer is None),
        Column("resource_id", "Resource", link=of_resource),
        Column("charge_code", "Charge"),
        *[BOOK] * (chosen.book == BOTH),
        *[COUNTERPARTY] * (chosen.book != ISO),
        Column("quantity_mwh", "MWh", "mwh"),
        Column("amount_usd", "Amount", "usd", explained),
        ASSUMED,
    ]
    table = Table("lines", "Hourly lines", bill.lines(bool(zeros)), columns, if_empty=NO_LINES, page_rows=50)
    facts = bill_facts(bill, "/lines", {"zeros": zeros}) | {"zeros": zeros}
    return View("lines", title_of(chosen), facts, [table], trail_to(chosen), "Bill", about(chosen, facts["told"]))
