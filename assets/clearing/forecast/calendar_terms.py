"""What the calendar says about a day's load: how far it is a day off, the season and the clock."""

import math
from calendar import FRIDAY, MONDAY, SATURDAY, SUNDAY, THURSDAY
from datetime import date, datetime, time
from functools import cache

from assets.common.clock import DAY, EASTERN


def _first(weekday: int, on_or_after: date) -> date:
    return on_or_after + DAY * ((weekday - on_or_after.weekday()) % 7)


@cache
def _holidays(year: int) -> dict[date, float]:
    """The share of a day off: 1 for the six NERC holidays, and less where only some work stops."""
    thanksgiving = _first(THURSDAY, date(year, 11, 22))
    shares = {
        _first(MONDAY, date(year, 1, 15)): 0.4,
        _first(MONDAY, date(year, 2, 15)): 0.4,
        _first(MONDAY, date(year, 5, 25)): 1.0,
        _first(MONDAY, date(year, 9, 1)): 1.0,
        _first(MONDAY, date(year, 10, 8)): 0.2,
        date(year, 11, 11): 0.2,
        thanksgiving: 1.0,
        thanksgiving + DAY: 0.6,
        date(year, 12, 24): 0.5,
        **{date(year, 12, day): 0.3 for day in range(26, 32)},
    }
    if year >= 2021:
        shares[date(year, 6, 19)] = 0.3
    for fixed in (date(year, 1, 1), date(year, 7, 4), date(year, 12, 25), date(year + 1, 1, 1)):
        # A weekend's holiday is taken on the next working day; one beside a weekend makes a bridge.
        step, share = {SATURDAY: (-1, 0.7), SUNDAY: (1, 0.9), THURSDAY: (1, 0.4)}.get(fixed.weekday(), (0, 1.0))
        shares |= {fixed + DAY * step: share, fixed: 1.0}
    return shares


def day_off(day: date) -> float:
    return 1.0 if day.weekday() >= SATURDAY else _holidays(day.year).get(day, 0.0)


def kind_of_day(day: date) -> tuple[float, ...]:
    """Each term is scaled by how much it usually moves load."""
    is_like_sunday = day.weekday() == SUNDAY or _holidays(day.year).get(day) == 1
    return day_off(day), 0.5 * is_like_sunday, 0.3 * day_off(day - DAY), 0.2 * (day.weekday() == FRIDAY)


def season(day: date) -> tuple[float, float]:
    """The year as a circle."""
    angle = 2 * math.pi * day.timetuple().tm_yday / 365.25
    return math.cos(angle), math.sin(angle)


def is_summer_time(day: date) -> bool:
    return bool(datetime.combine(day, time(12), EASTERN).dst())
