"""The billing cycle (OATT 2.7.3.2). That a week runs from Saturday to Friday is our assumption."""

from calendar import SATURDAY
from dataclasses import dataclass
from datetime import date
from typing import Literal

from assets.common.clock import DAY, days_between, month_end
from assets.common.problems import Refusal
from assets.store.ledger.versions import ISO, OWN


@dataclass(frozen=True)
class Period:
    kind: Literal["weekly", "monthly"]
    first: date
    last: date
    # Each counterparty has a cycle of its own. None is the ISO's.
    counterparty: str | None = None

    @property
    def name(self) -> str:
        name = f"W-{self.first}" if self.kind == "weekly" else f"M-{self.first:%Y-%m}"
        return name if self.counterparty is None else f"{name}-{self.counterparty}"

    @property
    def book(self) -> str:
        return ISO if self.counterparty is None else OWN

    @property
    def table(self) -> str:
        """The file of a version that it bills."""
        return "lines_by_hour" if self.counterparty is None else "own_lines_by_hour"

    @property
    def month(self) -> "Period":
        return month_of(self.first, self.counterparty)

    @property
    def days(self) -> list[date]:
        return days_between(self.first, self.last)


def month_of(day: date, counterparty: str | None = None) -> Period:
    return Period("monthly", day.replace(day=1), month_end(day), counterparty)


def week_of(day: date, counterparty: str | None = None) -> Period:
    """No invoice crosses a month's end. The stub that starts a month is a short week; the one that ends it is not."""
    saturday = day - DAY * ((day.weekday() - SATURDAY) % 7)
    first, friday = max(saturday, day.replace(day=1)), saturday + 6 * DAY
    if friday > month_end(day):
        raise Refusal(
            f"{day} is in the stub of a week that ends its month, which goes on the monthly invoice. "
            f"Use --month {day:%Y-%m}."
        )
    return Period("weekly", first, friday, counterparty)
