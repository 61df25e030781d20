"""Gathers one table's problems, and keeps a fault that repeats on every row from flooding the report."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

import polars as pl

from assets.common.clock import days_between
from assets.common.problems import Problem, Severity
from assets.reading.results import Unreadable

SHOWN_PER_COLUMN = 20
# A row that claims more days than this is taken to touch every day.
LONGEST_RANGE_DAYS = 3_700


@dataclass
class _Unshown:
    first_line: int
    rows: int = 0
    ranges: set[tuple[date | None, date | None]] = field(default_factory=set)


class Findings:
    def __init__(self, file: str, named_day: date | None) -> None:
        self.file = file
        self.named_day = named_day
        self._problems: list[Problem] = []
        self._shown: dict[str | None, int] = {}
        self._unshown: dict[str | None, _Unshown] = {}

    def add(
        self,
        message: str,
        line: int | None = None,
        column: str | None = None,
        days: Iterable[date] = (),
        severity: Severity = "error",
    ) -> None:
        known_days = tuple(sorted(days)) or ((self.named_day,) if self.named_day else ())
        self._problems.append(Problem(message, self.file, line, column, known_days, severity))

    def add_unreadable(self, cause: Unreadable) -> None:
        self.add(str(cause), cause.line, cause.column)

    def add_rows(self, column: str | None, rows: pl.DataFrame) -> None:
        """`rows` has `line`, `message`, `operating_day` and `last_day`, and may have each row's `header`."""
        room = SHOWN_PER_COLUMN - self._shown.get(column, 0)
        shown, rest = rows.head(room), rows.slice(room)
        self._shown[column] = self._shown.get(column, 0) + shown.height
        for row in shown.rows(named=True):
            days = self._days([(row["operating_day"], row["last_day"])])
            self.add(row["message"], row["line"], row.get("header", column), days)
        if rest.height:
            unshown = self._unshown.setdefault(column, _Unshown(rest["line"][0]))
            unshown.rows += rest.height
            unshown.ranges.update(rest.select("operating_day", "last_day").unique().rows())

    def leave_out(self, rows: pl.LazyFrame, is_bad: pl.Expr, column: str, message: str) -> pl.LazyFrame:
        bad = rows.filter(is_bad).select("line", "operating_day", "last_day", message=pl.lit(message)).collect()
        self.add_rows(column, bad)
        return rows.filter(~is_bad.fill_null(False)) if bad.height else rows

    def problems(self) -> list[Problem]:
        counts = [
            Problem(
                f"{unshown.rows:,} more {'row has' if unshown.rows == 1 else 'rows have'} a problem, "
                "from this line on.",
                self.file,
                unshown.first_line,
                column,
                tuple(sorted(self._days(unshown.ranges))),
            )
            for column, unshown in self._unshown.items()
        ]
        return sorted(self._problems, key=lambda problem: problem.line or 0) + counts

    def _days(self, ranges: Iterable[tuple[date | None, date | None]]) -> set[date]:
        days: set[date] = set()
        for first, last in ranges:
            if first and last and abs((last - first).days) <= LONGEST_RANGE_DAYS:
                days.update(days_between(min(first, last), max(first, last)))
            elif self.named_day:
                days.add(self.named_day)
            else:
                return set()
        return days
