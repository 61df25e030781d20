"""Runs of operating days, and the run that each is compared with."""

from datetime import date
from typing import NamedTuple

from assets.common.clock import DAY, days_between, month_end, span_text


class Period(NamedTuple):
    first: date
    last: date

    def __str__(self) -> str:
        return span_text(self.first, self.last)

    @property
    def days(self) -> list[date]:
        return days_between(self.first, self.last)

    def months(self) -> list["Period"]:
        """Its part of each month."""
        starts = [day for day in self.days if day == self.first or day.day == 1]
        return [Period(start, min(month_end(start), self.last)) for start in starts]

    def previous(self) -> "Period":
        """As many whole months before whole months, else as many days."""
        first = self.first
        if first.day == 1 and self.last == month_end(self.last):
            for _ in self.months():
                first = (first - DAY).replace(day=1)
        else:
            first -= DAY * len(self.days)
        return Period(first, self.first - DAY)
