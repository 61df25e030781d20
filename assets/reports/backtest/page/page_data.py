"""What the page's charts draw. Dollars are text, and times are seconds since their day began."""

from datetime import date
from typing import Any

from assets.common.clock import DAY, EASTERN, day_end, day_start, hours_of
from assets.reports.backtest.page.packing import Pack
from assets.reports.backtest.result import Day, Findings, total
from assets.reports.backtest.summary import Table, ways_of

PRICE_PLACES, MW_PLACES = 2, 3


def page_data(found: Findings, margins: Table) -> dict[str, Any]:
    """`margins` is the table that the first chart draws."""
    pack = Pack()
    tried = [
        {
            "prices": [
                [pack.add(day.day_ahead, PRICE_PLACES), pack.add(day.real_time, PRICE_PLACES)] for day in each.prices
            ],
            "as_bid": _days(each.as_bid, pack),
            "hindsight": _days(each.hindsight, pack) if each.hindsight else None,
        }
        for each in found.tried
    ]
    return {
        "days": [str(day) for day in found.days],
        "clock_changes": {str(day): _hours(day) for day in found.days if day_end(day) - day_start(day) != DAY},
        "margins": {"title": margins.title, "labels": [row[0] for row in margins.rows], "bars": _bars(found, margins)},
        "tried": tried,
        "actual_usd": {str(day): f"{total(revenue.values()):z.2f}" for day, revenue in found.actual.items()},
        "numbers": pack.text(),
    }


def _days(days: list[Day], pack: Pack) -> dict[str, Any]:
    dispatch = [day.dispatch for day in days]
    return {
        "day_ahead_mwh": [f"{day.day_ahead_mwh:z.3f}" for day in days],
        "real_time_mwh": [f"{day.real_time_mwh:z.3f}" for day in days],
        "revenue_usd": [f"{day.revenue_usd:z.2f}" for day in days],
        "cost_usd": [f"{day.cost_usd:z.2f}" for day in days],
        "margin_usd": [f"{day.margin_usd:z.2f}" for day in days],
        "day_ahead_mw": [pack.add(each.day_ahead_mw, MW_PLACES) for each in dispatch],
        "real_time_mw": [pack.add(each.real_time_mw, MW_PLACES) for each in dispatch],
        "level_mwh": [pack.add(each.level_mwh, MW_PLACES) for each in dispatch],
    }


def _bars(found: Findings, margins: Table) -> list[dict[str, Any]]:
    """Each of the table's columns, with the set of bids that it is of."""
    return [
        {
            "name": name,
            "tried": index,
            "is_hindsight": days is tried.hindsight,
            "usd": [f"{row[column]:z.2f}" for row in margins.rows],
        }
        for column, (name, days) in enumerate(ways_of(found).items(), 1)
        for index, tried in enumerate(found.tried)
        if days is tried.as_bid or days is tried.hindsight
    ]


def _hours(day: date) -> list[tuple[int, str | None]]:
    clocks = (hour.astimezone(EASTERN) for hour in hours_of(day))
    return [(clock.hour, clock.tzname()) for clock in clocks]
