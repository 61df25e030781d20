"""The one search box."""

from assets.reports.browse import search as report
from assets.reports.browse.listing import Row
from assets.reports.browse.selection import Selection
from assets.reports.browse.shelf import Reading
from assets.web.address import Address, link
from assets.web.choosing import link_to, month_span
from assets.web.tables import Column, Table
from assets.web.view import Redirect, View

OF_LINES = ("customer", "resource", "charge", "counterparty")
KINDS = {kind: kind.capitalize() for kind in (*OF_LINES, "day", "month", "dispute", "invoice")}
NOTHING = "Nothing has that name. Try part of one, a day such as 2024-07-15, or a dispute such as D-3."


def search(reading: Reading, address: Address) -> View | Redirect:
    text = address.text("q") or ""
    found = report.search(reading, text)
    if len(found) == 1:
        return Redirect(_page_of(vars(found[0])))
    columns = [
        Column("name", "Name", link=_page_of),
        Column("kind", "What it is", names=KINDS),
        Column("about", "About", "words"),
        Column("last_day", "Last day", "day"),
    ]
    table = Table("found", "Found", report.found_listing(reading, found), columns, "kind", if_empty=NOTHING)
    return View("tables", text or "Search", {"kicker": "Search", "searched": text}, [table])


def _page_of(row: Row) -> str:
    """For a name, in the last month that has it."""
    kind, name = row["kind"], row["name"]
    if kind in OF_LINES:
        chosen = Selection(month_span(row["last_day"]), row["book"], **{kind: name})
        return link_to("/resource" if kind == "resource" else "/period", chosen)
    path, key = {
        "day": ("/period", "from"),
        "month": ("/period", "month"),
        "dispute": ("/dispute", "id"),
        "invoice": ("/invoice", "name"),
    }[kind]
    return link(path, **{key: name})
