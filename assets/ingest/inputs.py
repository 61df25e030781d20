"""The tables that a run reads, and the days that rest on each."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

from assets.common.clock import DAY, days_between
from assets.common.problems import Problem
from assets.ingest.request import Request
from assets.reading import Table
from assets.reading.declared.layouts_file import FileLayouts
from assets.tariff.datasets import all_datasets
from assets.tariff.other_days import lookback_days


@dataclass(frozen=True)
class Input:
    """One table of one file."""

    file_id: int
    path: str
    sha256: str
    # 0 for an ordinary file; corrections count up in the order of their labels.
    layer: int
    table: Table
    layouts: FileLayouts | None = None

    @property
    def label(self) -> str:
        return f"{self.path} [{self.table.sheet}]" if self.table.sheet else self.path

    @cached_property
    def _days(self) -> frozenset[date] | None:
        return None if self.table.days is None else frozenset(self.table.days)

    def touches(self, first: date, last: date) -> bool:
        if self._days is None or first == last:
            return self._days is None or first in self._days
        return not self._days.isdisjoint(days_between(first, last))

    def is_needed_for(self, first: date, last: date) -> bool:
        return self.touches(first - DAY * all_datasets()[self.table.dataset].lookback_days, last)


@dataclass(frozen=True)
class StoppedSchedule:
    """A resource that has no row on a day, where the other days suggest that it should."""

    resource_id: str
    table: str
    last_scheduled: date | None
    # Whether the day has no awards for anyone.
    is_blank_day: bool
    warning: Problem


@dataclass(frozen=True)
class DayPlan:
    day: date
    # The first of the month where monthly rules need the whole month; else the day itself.
    needs_from: date
    inputs: list[Input]
    problems: list[Problem]
    fingerprint: str
    is_due: bool
    # What its rules want of the day before, and whether the inbox has that day in a state to be read.
    tables_of_day_before: frozenset[str] = frozenset()
    has_day_before: bool = False
    # Its tables that read the history of others.
    history_readers: frozenset[str] = frozenset()
    # Their warnings are among the problems.
    stopped: tuple[StoppedSchedule, ...] = ()

    def span_of(self, table: str) -> tuple[date, date]:
        """The first and last day whose rows of this table the day rests on."""
        first = self.needs_from - DAY * lookback_days(table, self.history_readers)
        return (min(first, self.day - DAY) if table in self.tables_of_day_before else first), self.day


@dataclass(frozen=True)
class Plan:
    request: Request
    seen_at: datetime
    inputs: list[Input]
    days: list[DayPlan]

    @property
    def due(self) -> list[DayPlan]:
        return [day for day in self.days if day.is_due]

    @property
    def settled_days(self) -> set[date]:
        """The due days, and those of a month that is settled whole."""
        return {day for due in self.due for day in days_between(due.needs_from, due.day)}

    @property
    def computed_days(self) -> list[date]:
        return sorted(self.settled_days | {due.day - DAY for due in self.due if due.has_day_before})
