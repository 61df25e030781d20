"""What callers may pass for a day, a month, a path or a choice."""

import os
from collections.abc import Collection
from datetime import date, datetime, time
from pathlib import Path

from assets.common.clock import days_between
from assets.common.problems import Refusal

Day = date | str
Location = str | os.PathLike[str]


def as_day(value: Day) -> date:
    if isinstance(value, datetime):
        if value.tzinfo or value.time() != time():
            raise Refusal(f"{value} is a moment, and an operating day is wanted. Give a date.")
        value = value.date()
    try:
        day = value if isinstance(value, date) else date.fromisoformat(value)
    except (TypeError, ValueError):
        raise Refusal(f"{value!r} is not a day. Write it as 2024-04-29.") from None
    if not 1999 <= day.year <= 2199:
        raise Refusal(f"{day} is not a day of NYISO's market, which opened in 1999.")
    return day


def as_month(value: Day) -> date:
    """Its first day."""
    try:
        day = value if isinstance(value, date) else datetime.strptime(value, "%Y-%m")
    except (TypeError, ValueError):
        raise Refusal(f"{value!r} is not a month. Write it as 2024-07.") from None
    return as_day(day).replace(day=1)


def as_days(first: Day, last: Day | None) -> list[date]:
    start, end = as_day(first), as_day(first if last is None else last)
    if end < start:
        raise Refusal(f"The last day, {end}, is before the first, {start}.")
    return days_between(start, end)


def as_bounds(first: Day | None, last: Day | None) -> tuple[date | None, date | None]:
    """With no first day, every day up to the last."""
    if first is None:
        return None, None if last is None else as_day(last)
    days = as_days(first, last)
    return days[0], days[-1]


def as_path(value: Location) -> Path:
    return Path(value).expanduser()


def as_folder(value: Location) -> Path:
    return as_path(value).resolve()


def one_of(value: str, choices: Collection[str], what: str) -> str:
    if value not in choices:
        raise Refusal(f"There is no {what} {value!r}. Choose from {', '.join(choices)}.")
    return value
