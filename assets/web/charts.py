"""What static/site.js needs to draw a chart. Figures go as text, so that what is shown is exact."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from assets.common.clock import EASTERN
from assets.reports.browse.bill import Bill
from assets.reports.browse.listing import Row
from assets.reports.browse.selection import Selection, Span
from assets.web.choosing import link_to

Chart = dict[str, Any]
BLUE, ORANGE, GREEN, GREY = "#1f66ad", "#dd7a16", "#1d8a63", "#8b96a2"
MOST_DAY_TICKS = 62


def series(name: str, colour: str, rows: Sequence[Row], column: str, **style: bool) -> Row:
    values = (row.get(column) for row in rows)
    return {
        "name": name,
        "colour": colour,
        "values": [None if each is None else f"{each:f}" for each in values],
        **style,
    }


def split_by(flag: str, rows: Sequence[Row]) -> tuple[list[Row], list[Row]]:
    """For two series: the rows without the flag, and those with it. Each has a gap where the other has a row."""
    return [{} if row.get(flag) else row for row in rows], [row if row.get(flag) else {} for row in rows]


def net_by_day(bill: Bill, drawn: Selection) -> Chart:
    """Over the days of `drawn`, which may be more than the bill's. A day with no line has no bar."""
    days, by_day = drawn.span.period.days, {row["operating_day"]: row for row in bill.by("operating_day").rows()}
    rows = [by_day.get(day, {}) for day in days]
    return {
        "title": "Net amount by day, USD",
        "labels": [f"{day:%a} {day}" for day in days],
        "ticks": day_ticks(days, [place + 0.5 for place in range(len(days))]),
        "series": [series("USD", BLUE, rows, "amount_usd", isArea=True, hasGaps=True)],
        "links": [link_to("/period", drawn, span=Span.of_days(day, day)) for day in days],
    }


def day_ticks(days: Sequence[date], places: Sequence[float]) -> list[tuple[float, str]]:
    if len(days) > MOST_DAY_TICKS:
        return [(place, f"{day:%b %Y}") for day, place in zip(days, places, strict=True) if day.day == 1]
    return [(place, f"{day:%b} {day.day}") for day, place in zip(days, places, strict=True)]


def time_ticks(starts: Sequence[datetime], places: Sequence[float]) -> list[tuple[float, str]]:
    """Clock times within two days, and else days."""
    clocks = [(place, start.astimezone(EASTERN)) for start, place in zip(starts, places, strict=True)]
    midnights = [(place, clock.date()) for place, clock in clocks if (clock.hour, clock.minute) == (0, 0)]
    if len(midnights) > 2:
        return day_ticks([day for _, day in midnights], [place for place, _ in midnights])
    round_times = [(place, clock) for place, clock in clocks if not clock.minute % 5 and not clock.second]
    return [(place, clock.strftime("%H:%M %Z" if clock.fold else "%H:%M")) for place, clock in round_times]
