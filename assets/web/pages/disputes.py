"""The disputes, and each one's lines, history and workbook."""

from functools import partial

from assets.common.problems import Refusal
from assets.reports.browse import disputes as report
from assets.reports.browse.listing import Row
from assets.reports.browse.search import known_names
from assets.reports.browse.selection import Selection, Span, today
from assets.reports.browse.shelf import Reading
from assets.web.address import Address, link, not_found
from assets.web.choosing import NAMES, link_to
from assets.web.tables import Column, Table
from assets.web.view import About, View

STATUSES = {
    name: name.replace("_", " ").capitalize() for name in ("open", "filed", "written_off", "recovered", "withdrawn")
}
STATES = {"differs": "In dispute", "recovered": "Recovered", "withdrawn": "Withdrawn"}
STATUS = Column("status", "Status", names=STATUSES)
KEEPS_ITS_CLAIM = "A line that is recovered or withdrawn keeps what was claimed, though it no longer differs."
DOLLARS = {"claimed_usd": "Claimed", "recovered_usd": "Recovered", "open_usd": "Still open"}


def disputes(reading: Reading, address: Address) -> View:
    def opened(row: Row) -> str:
        return link("/dispute", id=row["dispute_id"])

    listing = report.all_disputes(reading, today())
    columns = [
        Column("dispute_id", "Dispute", link=opened, sorted_as="_number"),
        STATUS,
        Column("detail", "Grounds", "words"),
        Column("owner", "Owner"),
        Column("deadline", "Due by", "day"),
        *(Column(name, heading, "usd", opened) for name, heading in DOLLARS.items()),
    ]
    note = "A claim is our amount less the ISO's. What is neither recovered nor open was withdrawn or written off."
    empty = (
        "There is no dispute. `nysettle reconcile --statement FILE --save` opens one for each error in the ISO's bill."
    )
    count, totals = listing.added_up([*DOLLARS, "withdrawn_usd", "written_off_usd"])
    table = Table("disputes", "Every dispute", listing, columns, "open_usd", note, empty)
    return View("disputes", "Disputes with the ISO", {"count": count, "totals": totals}, [table], section="Disputes")


def dispute(reading: Reading, address: Address) -> View:
    register = report.register_of(reading)
    try:
        found = register.find(address.text("id") or "")
    except Refusal as refusal:
        raise not_found(str(refusal)) from None

    def ours(row: Row) -> str | None:
        """The ISO may bill what we have never heard of, or several charges as one."""
        names = dict(zip(NAMES, (row["customer_id"], row["resource_id"], row["charge_code"]), strict=True))
        if any(name and (kind, name) not in known_names(reading) for kind, name in names.items()):
            return None
        hour = row["hour_beginning"]
        span = Span.of_hour(hour) if hour else Span.of_days(row["operating_day"], row["last_day"])
        return link_to("/lines", Selection(span, version=row["version"], **names))

    lines = [
        Column("operating_day", "Day", "day", ours),
        Column("hour_beginning", "Hour", "clock"),
        Column("resource_id", "Resource"),
        Column("charge_code", "Charge"),
        Column("state", "State", names=STATES),
        Column("iso_usd", "The ISO's latest", "usd"),
        Column("our_usd", "Ours", "usd", ours),
        Column("claimed_usd", "Claimed", "usd"),
    ]
    history = [
        Column("recorded_at", "When", "time"),
        Column("event", "What happened", "words"),
        Column("note", "Note", "words"),
        STATUS,
        *(Column(name, heading, "usd", is_added=False) for name, heading in DOLLARS.items()),
    ]
    tables = [
        Table("history", "Its history", report.history_of(reading, found), history, "open_usd"),
        Table("lines", "Its lines", report.lines_of(reading, found), lines, "claimed_usd", KEEPS_ITS_CLAIM),
    ]
    facts = {
        "dispute": found,
        "statuses": STATUSES,
        "is_late": found.is_late(today()),
        "is_unrecorded": report.is_unrecorded(reading, found),
    }
    files = {"claim.xlsx": partial(report.write_workbook_of, reading, found)}
    return View(
        "dispute",
        f"Dispute {found.dispute_id}",
        facts,
        tables,
        [("Disputes", "/disputes")],
        "Disputes",
        About([found.dispute_id]),
        files,
    )
