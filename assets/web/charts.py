"""What static/site.js needs to draw a chart. Figures go as text, so that what is shown is exact."""

from collections.abc import Callable, Sequence
from datetime import date, datetime
from typing import Any

from assets.common.clock import EASTERN
from assets.reports.browse.listing import Row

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


def bars_by_day(title: str, days: list[date], rows: list[Row], column: str, link: Callable[[date], str]) -> Chart:
    """A day with no row has no bar."""
    by_day = {row["operating_day"]: row for row in rows}
    return {
        "title": title,
        "labels": [f"{day:%a} {day}" for day in days],
        "ticks": day_ticks(days, [place + 0.5 for place in range(len(days))]),
        "series": [series("USD", BLUE, [by_day.get(day, {}) for day in days], column, isArea=True, hasGaps=True)],
        "links": [link(day) for day in days],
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
