"""The billing cycle (OATT 2.7.3.2). That a week runs from Saturday to Friday is our assumption."""

from calendar import SATURDAY
from dataclasses import dataclass
from datetime import date
from typing import Literal

from assets.common.clock import DAY, days_between, month_end
from assets.common.problems import Refusal


@dataclass(frozen=True)
class Period:
    kind: Literal["weekly", "monthly"]
    first: date
    last: date

    @property
    def name(self) -> str:
        return f"W-{self.first}" if self.kind == "weekly" else f"M-{self.first:%Y-%m}"

    @property
    def days(self) -> list[date]:
        return days_between(self.first, self.last)


def month_of(day: date) -> Period:
    return Period("monthly", day.replace(day=1), month_end(day))


def week_of(day: date) -> Period:
    """No invoice crosses a month's end. The stub that starts a month is a short week; the one that ends it is not."""
    saturday = day - DAY * ((day.weekday() - SATURDAY) % 7)
    first, friday = max(saturday, day.replace(day=1)), saturday + 6 * DAY
    if friday > month_end(day):
        raise Refusal(
            f"{day} is in the stub of a week that ends its month, which goes on the monthly invoice. "
            f"Use --month {day:%Y-%m}."
        )
    return Period("weekly", first, friday)
