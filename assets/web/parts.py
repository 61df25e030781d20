"""Columns, trails and notices that several pages have."""

from typing import Any

from assets.common.clock import days_text
from assets.reports.browse.bill import Bill
from assets.reports.browse.listing import Row
from assets.reports.browse.selection import Selection, Span
from assets.reports.browse.shelf import Reading
from assets.reports.margin.gaps import Gaps
from assets.reports.margin.words import LOST_INPUTS, STALE, UNPRICED
from assets.reports.not_computed import not_computed_lines
from assets.reports.wording import BOOK_NOTES
from assets.store.ledger.versions import BOTH, ISO, OWN
from assets.web.address import link
from assets.web.choosing import link_to, month_span, neighbours, touches_the_ledger
from assets.web.tables import Column
from assets.web.view import About

BOOKS = {ISO: "The ISO's bill", OWN: "Own book", BOTH: "Both books"}
BOOK = Column("book", "Book", names={ISO: "ISO", OWN: "Own"})
COUNTERPARTY = Column("counterparty", "Counterparty")
ASSUMED = Column("assumed_usd", "Of which assumed", "usd")
PART_NAMES = {
    "day_ahead": "Day-ahead",
    "real_time": "Real-time",
    "other": "Other charges",
    "contracts": "Contracts",
    "costs": "Running costs",
    "other_own": "Other own lines",
    "assumed": "Assumed",
}
NO_LINES = "There are no such lines."
MOST_GAPS_LISTED = 20


def span_words(span: Span) -> str:
    first = span.period.first
    if span == month_span(first):
        return f"{first:%B %Y}"
    return f"{first:%A} {first.day} {first:%B %Y}" if span == Span.of_days(first, first) else str(span)


def on_day(row: Row) -> Span:
    return Span.of_days(row["operating_day"], row["operating_day"])


def line_link(row: Row, path: str = "/line", **which: Any) -> str | None:
    """`which` is a version or a time. The first release had lines of no resource, which cannot be explained."""
    names = {"customer": row["customer_id"], "resource": row["resource_id"], "charge": row["charge_code"]}
    own = {"book": OWN, "counterparty": row["counterparty"]} if row.get("book") == OWN else {}
    return link(path, hour=row["hour_beginning"], **names, **own, **which) if row["resource_id"] else None


def trail_to(chosen: Selection) -> list[tuple[str, str]]:
    """From the month down to this selection, one narrowing at a time."""
    period, first = chosen.span.period, chosen.span.period.first
    level = chosen.unnarrowed
    trail = []
    if chosen.span != month_span(first) and len(period.months()) == 1:
        trail.append((f"{first:%B %Y}", link_to("/period", level, span=month_span(first))))
    if len(period.days) == 1 and not chosen.span.is_whole_days:
        trail.append((span_words(chosen.span.whole_days), link_to("/period", level, span=chosen.span.whole_days)))
    trail.append((span_words(chosen.span), link_to("/period", level)))
    names: dict[str, Any] = {}
    for kind in ("customer", "resource", "charge", "counterparty", "part"):
        if name := getattr(chosen, kind):
            names[kind] = name
            trail.append((PART_NAMES[name] if kind == "part" else name, link_to("/period", level, None, **names)))
    return trail


def controls(reading: Reading, path: str, chosen: Selection, more: dict[str, object] | None = None) -> dict[str, Any]:
    """For the form that chooses the span, the book and the time."""
    span, steps = chosen.span, zip(("Earlier", "Later"), neighbours(chosen.span), strict=True)
    return {
        "chosen": chosen,
        "span_words": span_words(span),
        "ends": span.ends,
        "books": BOOKS,
        "steps": {
            words: link_to(path, chosen, more, span=other)
            for words, other in steps
            if touches_the_ledger(reading, other)
        },
    }


def notices(gaps: Gaps, chosen: Selection, as_of: str | None) -> dict[str, Any]:
    sentences = ((STALE, gaps.stale), (LOST_INPUTS, gaps.lost_inputs), (UNPRICED, gaps.unpriced))
    left_out = [each.removeprefix("Not computed ") for each in not_computed_lines(gaps.not_computed)]
    left_out = [each[0].upper() + each[1:] for each in left_out]
    more = len(left_out) - MOST_GAPS_LISTED
    numbered = [f"This is version {chosen.version}, which need not be the latest."] * bool(chosen.version)
    return {
        "book_note": BOOK_NOTES[chosen.book],
        "as_of": as_of,
        "unpublished": days_text(gaps.unpublished),
        "not_computed": left_out[:MOST_GAPS_LISTED] + [f"And {more:,} more, for other customers."] * (more > 0),
        "warnings": numbered + [text.format(days_text(days)) for text, days in sentences if days],
    }


def bill_notices(bill: Bill) -> dict[str, Any]:
    return notices(bill.gaps, bill.chosen, bill.then.text if bill.then else None)


def about(chosen: Selection, told: dict[str, Any], *more: str) -> About:
    """`told` are the page's notices."""
    names = (chosen.customer, chosen.resource, chosen.charge, chosen.counterparty, chosen.part)
    words = [
        "incomplete" * bool(told["unpublished"] or told["not_computed"]),
        str(chosen.span),
        BOOKS[chosen.book] * (chosen.book != ISO),
        told["as_of"] and f"as of {told['as_of']}",
        chosen.version and f"version {chosen.version}",
        *more,
        *names,
    ]
    notes = [
        told["book_note"],
        told["unpublished"] and f"Not published, so not included: {told['unpublished']}.",
        *(f"Not computed. {each}" for each in told["not_computed"]),
        *told["warnings"],
    ]
    return About([each for each in words if each], [(None, note) for note in notes if note])
