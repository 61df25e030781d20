"""What the page tells beyond the terminal's summary."""

from decimal import Decimal

from assets.reports.backtest.result import Day, Findings, Tried, total
from assets.reports.backtest.summary import Row, Table, ways_of

# Up to so many, bars by month would say too little.
MOST_DAYS_SIDE_BY_SIDE = 31
MOST_EXTREMES = 5


def total_of(days: list[Day], figure: str) -> Decimal:
    return total(getattr(day, figure) for day in days)


def by_day(found: Findings) -> Table | None:
    """None for a range that is better told by month."""
    if len(found.days) > MOST_DAYS_SIDE_BY_SIDE:
        return None
    ways = ways_of(found)
    rows: list[Row] = [
        (str(day), *(way[index].margin_usd for way in ways.values())) for index, day in enumerate(found.days)
    ]
    return Table("Margin by day, $", ("Day", *ways), rows)


def extremes(tried: Tried) -> tuple[list[int], list[int]]:
    """Where the best days and the worst are in the range. No day is among both, and of equal days the earlier leads."""
    margins = [day.margin_usd for day in tried.as_bid]
    best = sorted(range(len(margins)), key=lambda index: -margins[index])[: min(MOST_EXTREMES, (len(margins) + 1) // 2)]
    others = (index for index in range(len(margins)) if index not in best)
    return best, sorted(others, key=margins.__getitem__)[:MOST_EXTREMES]
