"""Operating days and Eastern time. Every moment that leaves this module is in UTC."""

import calendar
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

MARKET_TIME_ZONE = "America/New_York"
EASTERN = ZoneInfo(MARKET_TIME_ZONE)
HOUR = timedelta(hours=1)
DAY = timedelta(days=1)


def day_start(day: date) -> datetime:
    return datetime.combine(day, time(), EASTERN).astimezone(UTC)


def day_end(day: date) -> datetime:
    return day_start(day + DAY)


def hours_of(day: date) -> list[datetime]:
    """The beginnings of the day's 23, 24 or 25 hours."""
    start = day_start(day)
    return [start + HOUR * index for index in range((day_end(day) - start) // HOUR)]


def operating_day(moment: datetime) -> date:
    return moment.astimezone(EASTERN).date()


def days_between(first: date, last: date) -> list[date]:
    return [first + DAY * index for index in range((last - first).days + 1)]


def month_end(day: date) -> date:
    return day.replace(day=calendar.monthrange(day.year, day.month)[1])


def eastern_text(moment: datetime) -> str:
    """As people see it in exports: 2024-11-03T01:00:00-05:00."""
    return moment.astimezone(EASTERN).isoformat()


def span_text(first: date, last: date) -> str:
    return str(first) if first == last else f"{first} to {last}"


def days_text(days: Iterable[date]) -> str:
    """Every day, with runs shortened: 2024-07-01 to 2024-07-28, 2024-07-30."""
    runs: list[list[date]] = []
    for day in sorted(set(days)):
        if runs and runs[-1][1] + DAY == day:
            runs[-1][1] = day
        else:
            runs.append([day, day])
    return ", ".join(span_text(first, last) for first, last in runs)
