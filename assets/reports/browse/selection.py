"""Which lines a reader asks about, and the versions that hold them."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import cached_property

from assets.common.clock import DAY, HOUR, day_end, day_start, month_end, operating_day, span_text
from assets.common.sql import literal
from assets.reports.as_of import Then, read_when, versions_then
from assets.reports.browse.digests import LINES
from assets.reports.browse.shelf import Reading, each_of
from assets.reports.margin.gaps import Gaps, gaps_of_days
from assets.reports.margin.periods import Period
from assets.reports.page import hour_text
from assets.store.ledger.versions import (
    BOTH,
    ISO,
    OWN,
    Version,
    published_days,
    refuse_lost_latest,
    version_at,
    versions_of,
)

# Every line is in one: the ISO's by market, as in a statement, and the company's own as in the margin.
PARTS_OF = {ISO: ("day_ahead", "real_time", "other"), OWN: ("contracts", "costs", "other_own")}
PARTS = (*PARTS_OF[ISO], *PARTS_OF[OWN])
ASSUMED = "assumed"


@dataclass(frozen=True)
class Span:
    """Whole hours, from `start` up to `end`."""

    start: datetime
    end: datetime

    @classmethod
    def of_days(cls, first: date, last: date) -> "Span":
        return cls(day_start(first), day_end(last))

    @classmethod
    def of_hour(cls, hour: datetime) -> "Span":
        return cls(hour, hour + HOUR)

    @cached_property
    def period(self) -> Period:
        """The days that it touches."""
        return Period(operating_day(self.start), operating_day(self.end - HOUR))

    @property
    def hours(self) -> int:
        return (self.end - self.start) // HOUR

    @property
    def whole_days(self) -> "Span":
        return Span.of_days(*self.period)

    @property
    def is_whole_days(self) -> bool:
        return self == self.whole_days

    @property
    def ends(self) -> tuple[date, date]:
        """Its first and last day, or else its first and last hour."""
        return self.period if self.is_whole_days else (self.start, self.end - HOUR)

    @property
    def condition(self) -> str:
        return f"hour_beginning >= '{self.start}' and hour_beginning < '{self.end}'"

    def __str__(self) -> str:
        if self.is_whole_days:
            return span_text(*self.period)
        if self.hours == 1:
            return f"The hour beginning {hour_text(self.start)}"
        return f"{hour_text(self.start)} to {hour_text(self.end)}"


@dataclass(frozen=True)
class Selection:
    span: Span
    book: str = ISO
    # As the user wrote it. With a `version`, it is empty.
    as_of: str | None = None
    version: int | None = None
    customer: str | None = None
    resource: str | None = None
    charge: str | None = None
    counterparty: str | None = None
    # One of `PARTS`, or `ASSUMED` for the lines of any part that rest on an assumption.
    part: str | None = None

    @property
    def is_everyone(self) -> bool:
        return self.customer is None and self.resource is None

    @property
    def unnarrowed(self) -> "Selection":
        """Every line of the same span, book and time."""
        return Selection(self.span, self.book, self.as_of, self.version)

    def condition(self, columns: Collection[str] | None = None) -> str:
        """On all the columns that name a line, or only on these."""
        wanted = {
            "customer_id": self.customer,
            "resource_id": self.resource,
            "charge_code": self.charge,
            "counterparty": self.counterparty,
            "part": None if self.part == ASSUMED else self.part,
            "is_assumption": self.part == ASSUMED,
            "book": None if self.book == BOTH else self.book,
        }
        tests = [f"{name} = {literal(one)}" for name, one in wanted.items() if one and name in (columns or wanted)]
        return " and ".join(["true", *tests])


def today() -> date:
    return operating_day(datetime.now(UTC))


def all_days(reading: Reading) -> list[date]:
    return reading.remembered("days", lambda: published_days(reading.home))


def then_of(reading: Reading, when: str | None) -> Then | None:
    return reading.remembered(("then", when), lambda: read_when(reading.home, when)) if when else None


def versions_for(reading: Reading, chosen: Selection) -> list[Version]:
    """One for each day that has one."""
    home, period = reading.home, chosen.span.period

    def numbers() -> list[tuple[date, int]]:
        if chosen.version is not None:
            found = [each for day in period.days for each in versions_of(home, day) if each.number == chosen.version]
        else:
            if chosen.as_of is None:
                refuse_lost_latest(home, set(period.days))
            found = versions_then(home, *period, then_of(reading, chosen.as_of))
        return [(version.day, version.number) for version in found]

    key = ("versions", period, chosen.as_of, chosen.version)
    return [version_at(home, day, number) for day, number in reading.remembered(key, numbers)]


def gaps_for(reading: Reading, chosen: Selection, versions: list[Version]) -> Gaps:
    """What these days lack, for everyone."""

    def work_out() -> Gaps:
        lines = f"""(
            select * replace (greatest_mwh as quantity_mwh, greatest_usd as amount_usd)
            from {reading.kept(LINES, each_of(versions))["days"]} where book = '{ISO}'
        )"""
        then = then_of(reading, chosen.as_of)
        return gaps_of_days(reading.home, reading.connection, lines, chosen.span.period.days, versions, then)

    return reading.remembered(("gaps", chosen.span.period, chosen.as_of, chosen.version), work_out)


def last_day(reading: Reading) -> date:
    return (all_days(reading) or [today()])[-1]


def twelve_months(reading: Reading, to: date | None = None) -> Span:
    """They end with the month of that day, or of the last published one. Months before the books began are left out."""
    last = month_end(to or last_day(reading))
    began = min([last, *all_days(reading)[:1]]).replace(day=1)
    return Span.of_days(max(began, (last + DAY).replace(year=(last + DAY).year - 1)), last)
