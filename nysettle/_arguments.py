"""What callers may pass for a day, a month, a path or a choice."""

import os
from collections.abc import Collection
from datetime import date
from pathlib import Path

from assets.common.clock import days_between
from assets.common.problems import Refusal
from assets.reports.moments import as_day as as_day
from assets.reports.moments import as_month as as_month

Day = date | str
Location = str | os.PathLike[str]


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
