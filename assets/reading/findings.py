"""Gathers one table's problems, and keeps a fault that repeats on every row from flooding the report."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

import polars as pl

from assets.common.clock import DAY, days_between
from assets.common.problems import Problem, Severity
from assets.reading.results import NoInput, Unreadable

SHOWN_PER_COLUMN = 20
# A row that claims more days than this is taken to touch every day.
LONGEST_RANGE_DAYS = 3_700


@dataclass
class _Unshown:
    """The rows of one day and column that come after the first few."""

    line: int
    header: str | None
    message: str
    rows: int = 0


class Findings:
    def __init__(self, file: str, named_day: date | None) -> None:
        self.file = file
        self.named_day = named_day
        # The days of the table's rows, once they are known.
        self.table_days: tuple[date, ...] = ()
        self._problems: list[Problem] = []
        self._of_table: dict[Problem, None] = {}
        self._shown: dict[str | None, int] = {}
        self._unshown: dict[tuple[str | None, date | None, date | None], _Unshown] = {}
        self._errors_reach_next_day = False

    @property
    def has_errors(self) -> bool:
        return any(problem.severity == "error" for problem in self._problems)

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

    def warn(self, message: str, column: str | None = None) -> None:
        """About the whole table, so it is told on the days of its rows."""
        self._of_table[Problem(message, self.file, None, column, (), "warning")] = None

    def add_for_table(self, message: str, line: int, column: str | None = None, days: Iterable[date] = ()) -> None:
        """An error that blocks these days, or else all that the table has rows for."""
        self._of_table[Problem(message, self.file, line, column, tuple(sorted(filter(None, days))))] = None

    def reach_next_day(self) -> None:
        """Where midnight is written with the date that it ends, a bad row may belong to the day after."""
        self._errors_reach_next_day = True

    def add_unreadable(self, cause: Unreadable) -> None:
        self.add(str(cause), cause.line, cause.column, severity="warning" if isinstance(cause, NoInput) else "error")

    def add_rows(self, column: str | None, rows: pl.DataFrame) -> None:
        """`rows` has `line`, `message`, `operating_day` and `last_day`, and may have each row's `header`."""
        room = SHOWN_PER_COLUMN - self._shown.get(column, 0)
        shown, rest = rows.head(room), rows.slice(room)
        self._shown[column] = self._shown.get(column, 0) + shown.height
        for row in shown.rows(named=True):
            days = self.days_of([(row["operating_day"], row["last_day"])])
            self.add(row["message"], row["line"], row.get("header", column), days)
        days_of = ("operating_day", "last_day")
        # Whichever days are asked for, each must have its cause.
        firsts = rest.with_columns(count=pl.len().over(days_of)).unique(days_of, keep="first", maintain_order=True)
        for row in firsts.rows(named=True):
            first = _Unshown(row["line"], row.get("header", column), row["message"])
            self._unshown.setdefault((column, row["operating_day"], row["last_day"]), first).rows += row["count"]

    def leave_out(self, rows: pl.LazyFrame, is_bad: pl.Expr, column: str, message: str) -> pl.LazyFrame:
        bad = rows.filter(is_bad).select("line", "operating_day", "last_day", message=pl.lit(message)).collect()
        self.add_rows(column, bad)
        return rows.filter(~is_bad.fill_null(False)) if bad.height else rows

    def problems(self) -> list[Problem]:
        problems = self._problems + [
            Problem(
                one.message + (f" {_more(one.rows - 1)} in this column that day." if one.rows > 1 else ""),
                self.file,
                one.line,
                one.header,
                tuple(sorted(self.days_of([(first, last)]))),
            )
            for (_, first, last), one in self._unshown.items()
        ]
        if self._errors_reach_next_day:
            problems = [
                replace(one, days=tuple(sorted({*one.days, *(day + DAY for day in one.days)})))
                if one.severity == "error"
                else one
                for one in problems
            ]
        problems += [replace(one, days=one.days or self.table_days) for one in self._of_table]
        return sorted(problems, key=lambda problem: problem.line or 0)

    def days_of(self, ranges: Iterable[tuple[date | None, date | None]]) -> set[date]:
        days: set[date] = set()
        for first, last in ranges:
            if first and last and abs((last - first).days) <= LONGEST_RANGE_DAYS:
                days.update(days_between(min(first, last), max(first, last)))
            elif self.named_day:
                days.add(self.named_day)
            else:
                return set()
        return days


def _more(rows: int) -> str:
    return "1 more row has a problem" if rows == 1 else f"{rows:,} more rows have a problem"
