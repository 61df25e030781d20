"""Is everything in?"""

from calendar import SUNDAY, Calendar
from collections import Counter
from datetime import date

from assets.common.clock import DAY, month_end
from assets.reports.browse.listing import Row
from assets.reports.browse.overview import comparison_of, known_days, latest_changes, statuses_of, what_is_due
from assets.reports.browse.selection import Selection, Span, today
from assets.reports.browse.shelf import Reading
from assets.reports.moments import as_month
from assets.reports.status import NEEDS_ACTION, DayStatus
from assets.store.ledger.versions import BOTH, ISO
from assets.web.address import Address, link
from assets.web.charts import net_by_day
from assets.web.choosing import link_to, month_span
from assets.web.parts import bill_notices, on_day
from assets.web.tables import Column, Table
from assets.web.view import View

# Each has a sign too, so that colour is not the only way to tell them.
STATUSES = {
    "published": ("✓", "In"),
    "incomplete": ("◐", "In, with charges not computed"),
    "estimated": ("≈", "In, with estimates"),
    "stale": ("↻", "Inputs have changed"),
    "refused": ("✕", "Refused"),
    "missing": ("?", "Missing"),
}


def home(reading: Reading, address: Address) -> View:
    asked, days, now = address.parsed("month", as_month), known_days(reading), today()
    if not days:
        return View("empty", "Nothing is settled yet", {"root": reading.home.root}, section="Home")
    month = asked or days[-1].replace(day=1)
    before, after = (month - DAY).replace(day=1), month_end(month) + DAY
    statuses = statuses_of(reading, month, now)
    counts = Counter[str](each.status for day, each in statuses.items() if month <= day < after)
    # The days after the last that is settled get a sentence of their own.
    elsewhere = [each for day, each in statuses.items() if not month <= day < after and day <= days[-1]]
    comparison = comparison_of(reading, month)
    facts = {
        "month": month,
        "began": days[0],
        "weeks": {first: Calendar(SUNDAY).monthdatescalendar(first.year, first.month) for first in (before, month)},
        "statuses": statuses,
        "legend": STATUSES,
        "counts": counts,
        "to_act": sum(counts[each] for each in NEEDS_ACTION),
        "to_act_elsewhere": sum(each.status in NEEDS_ACTION for each in elsewhere),
        "last_known": days[-1] if days[-1] + DAY < now else None,
        "steps": {
            words: link("/", month=f"{first:%Y-%m}")
            for words, first in (("Earlier", before), ("Later", after))
            if days[0] <= month_end(first) and first <= max(days[-1], now) and (first < month or month <= days[-1])
        },
        "comparison": comparison,
        "told": bill_notices(comparison.so_far),
        "chart": net_by_day(comparison.so_far, Selection(month_span(month))),
    }
    tables = [_due(reading, list(statuses.values()), now), _changes(reading)]
    return View("home", f"{month:%B %Y}", facts, tables, section="Home")


def _due(reading: Reading, statuses: list[DayStatus], now: date) -> Table:
    def where(row: Row) -> str:
        if row["_dispute_id"]:
            return link("/dispute", id=row["_dispute_id"])
        return link_to("/period", Selection(Span.of_days(row["_first"], row["_last"])))

    columns = [
        Column("what", "What to do", link=where),
        Column("detail", "Why", "words"),
        Column("deadline", "Due by", "day"),
        Column("amount_usd", "At stake", "usd", is_added=False),
    ]
    return Table(
        "due", "What is due", what_is_due(reading, statuses, now), columns, if_empty="Nothing is due.", page_rows=10
    )


def _changes(reading: Reading) -> Table:
    def version(path: str, row: Row, book: str = ISO) -> str:
        return link_to(path, Selection(on_day(row), book, version=row["version"]))

    columns = [
        Column("operating_day", "Day", "day", lambda row: version("/period", row)),
        Column(
            "version", "Version", "count", lambda row: version("/true-ups", row, BOTH) if row["version"] > 1 else None
        ),
        Column("stage", "Stage"),
        Column("published_at", "Published", "time"),
        Column("amount_usd", "Net amount", "usd", lambda row: version("/period", row), is_added=False),
        Column("change_usd", "Change", "usd", lambda row: version("/true-ups", row), is_added=False),
    ]
    note = "Dollars are of the ISO's bill, over all customers. A version that changes 0.00 may have moved the own book."
    empty = "No day is published."
    return Table(
        "changes", "What changed lately", latest_changes(reading), columns, note=note, if_empty=empty, page_rows=8
    )
