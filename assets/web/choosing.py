"""Reading a selection of lines from an address, and writing one into a link."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date
from functools import lru_cache
from typing import Any

from assets.common.clock import DAY, month_end
from assets.reports.browse.search import known_names
from assets.reports.browse.selection import ASSUMED, PARTS, Selection, Span, all_days, last_day, then_of
from assets.reports.browse.shelf import Reading
from assets.reports.explain.lookup import parse_hour
from assets.reports.margin.periods import Period
from assets.reports.moments import as_day, as_month
from assets.store.ledger.versions import BOOKS, ISO
from assets.web.address import Address, bad, blaming_the_address, link, not_found

MOST_DAYS = 3 * 366
NAMES = ("customer", "resource", "charge")
OF_MOVES = (*NAMES, "counterparty", "book", "as_of", "version")
FILTERS = (*OF_MOVES, "part")


def month_span(day: date) -> Span:
    return Span.of_days(day.replace(day=1), month_end(day))


def span_in(reading: Reading, address: Address, default: Span | None = None) -> Span:
    """`month`, or `from` and `to`, each a day or an hour, and both included. By default the latest published month."""
    month, first, last = address.parsed("month", as_month), *(address.parsed(end, _end) for end in ("from", "to"))
    if (month and first) or (last and not first):
        raise bad("Give either a month, or where the span starts and perhaps where it ends.")
    if first is None:
        return month_span(month) if month else default or month_span(last_day(reading))
    span = Span(first.start, (last or first).end)
    if not 0 < span.hours <= MOST_DAYS * 24:
        raise bad("A span must not end before it starts, nor be longer than three years.")
    return span


def _end(text: str) -> Span:
    if re.search(r"\d[T ]+\d", text.upper()):
        return Span.of_hour(parse_hour(text))
    day = as_day(text.strip())
    return Span.of_days(day, day)


def selection_in(reading: Reading, address: Address, span: Span, takes: Collection[str] = FILTERS) -> Selection:
    given: dict[str, Any] = {name: address.text(name) for name in takes}
    given["book"] = ("book" in takes and address.one_of("book", BOOKS)) or ISO
    given["part"] = address.one_of("part", (*PARTS, ASSUMED)) if "part" in takes else None
    chosen = Selection(span, **given | {"version": address.count("version") if "version" in takes else None})
    if chosen.as_of and chosen.version:
        raise bad("as_of and version both say which version to take. Give one of the two.")
    with blaming_the_address():
        then_of(reading, chosen.as_of)
    return chosen


def refuse_unknown_names(reading: Reading, chosen: Selection) -> None:
    """For a selection with no lines, since a misspelt name must not pass for one that was billed nothing."""
    for kind in (*NAMES, "counterparty"):
        if (name := getattr(chosen, kind)) is not None and (kind, name) not in known_names(reading):
            raise not_found(f"No published day has a line of the {kind} {name!r}.")


def link_to(path: str, chosen: Selection, more: dict[str, object] | None = None, **changes: Any) -> str:
    """A version's number goes only to the days that it was given for."""
    (first, last), chosen = chosen.span.period, replace(chosen, **changes)
    if not first <= chosen.span.period.first <= chosen.span.period.last <= last:
        chosen = replace(chosen, version=None)
    values = {name: getattr(chosen, name) for name in FILTERS} | {"book": None if chosen.book == ISO else chosen.book}
    return link(path, **span_values(chosen.span), **values, **(more or {}))


@lru_cache(2048)  # A month's chart has a link for each hour.
def span_values(span: Span) -> Mapping[str, object]:
    first, last = span.ends
    if span == month_span(span.period.first):
        return {"month": f"{first:%Y-%m}"}
    return {"from": first, "to": None if last == first else last}


def neighbours(span: Span) -> tuple[Span, Span]:
    """As long a span before it and after it. Whole months step by whole months."""
    if not span.is_whole_days:
        length = span.end - span.start
        return Span(span.start - length, span.start), Span(span.end, span.end + length)
    period = span.period
    after = Period(period.last + DAY, period.last + DAY * len(period.days))
    if period.first.day == 1 and period.last == month_end(period.last):
        last = period.last
        for _ in period.months():
            last = month_end(last + DAY)
        after = Period(after.first, last)
    return Span.of_days(*period.previous()), Span.of_days(*after)


def touches_the_ledger(reading: Reading, span: Span) -> bool:
    """So that a step back or on is offered only where it may find something."""
    days = all_days(reading)
    return bool(days) and span.period.first <= days[-1] and days[0] <= span.period.last
