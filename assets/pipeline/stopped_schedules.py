"""No day-ahead row is no schedule. So a lost file looks just like a day off, but for what the other days show."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from assets.common.clock import DAY, days_between
from assets.common.own_files import listed_files
from assets.common.problems import Problem
from assets.common.sql import Connection, parquet_rows
from assets.ingest.inputs import Input, StoppedSchedule
from assets.ingest.request import Request
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions, published_days
from assets.store.ledger.views import connect, rows_of
from assets.tariff.charges import charges

AWARDS = "day_ahead_schedules"
# What is settled on each table in which no row means none.
FAMILIES = {
    AWARDS: "Day-ahead energy",
    "day_ahead_ancillary_schedules": "Day-ahead reserves and regulation",
    "bilateral_schedules": "Bilateral transactions",
}
# After so many days in a row, the first day without is told.
DAYS_OF_A_HABIT = 3
# After so many, each day without is told for a month.
DAYS_OF_A_RULE, LONGEST_STOP_DAYS = 7, 31


@dataclass
class _Resource:
    name: str
    # Each registration's first day, last day and customer. Corrections come last.
    registered: list[tuple[date, date, str]] = field(default_factory=list)

    def customer_on(self, day: date) -> str | None:
        return next((customer for first, last, customer in reversed(self.registered) if first <= day <= last), None)


@dataclass
class _Rows:
    """One resource's, in one table."""

    # A file for each day that they touch.
    files: dict[date, str] = field(default_factory=dict)
    # The days that have a row of their own. One that stands for longer does not show that a day's awards have come.
    awarded: set[date] = field(default_factory=set)


def stopped_schedules(home: Home, request: Request, inputs: list[Input]) -> dict[date, list[StoppedSchedule]]:
    found: dict[date, list[StoppedSchedule]] = defaultdict(list)
    reach = DAY * (LONGEST_STOP_DAYS + DAYS_OF_A_RULE)
    span = min(request.days) - reach, max(request.days) + reach
    listed = listed_files(request.inbox)
    with connect() as connection:
        resources = _resources(connection, [item for item in inputs if item.table.dataset == "resources"])
        for table in FAMILIES:
            own = [item for item in inputs if item.table.dataset == table]
            if not _is_as_cleared(listed, own, table):
                rows = _rows(connection, [item for item in own if item.touches(*span)], resources, *span)
                if table == AWARDS:
                    _add_cleared_away(home, connection, min(request.days), resources, rows)
                for day, stop in _stops(table, resources, rows, request.days):
                    found[day].append(stop)
    return found


def stopped_pattern(table: str) -> str:
    """Finds the resource and its customer in the warning."""
    return rf"(.*?), of (?P<customer>.*), has no row in {re.escape(table)} on "


def _stops(
    table: str, resources: dict[str, _Resource], rows: dict[str, _Rows], days: list[date]
) -> Iterator[tuple[date, StoppedSchedule]]:
    awarded = {day for own in rows.values() for day in own.awarded}
    opened = min((min(own.files) for own in rows.values()), default=date.min)
    for key, own in sorted(rows.items()):
        for day in (day for day in days if day not in own.files):
            resource, last = resources[key], max((each for each in own.files if each < day), default=None)
            is_blank = table == AWARDS and bool(own.awarded) and day not in awarded
            is_told = is_blank or (last is not None and _breaks_a_habit(resource, own, day, last, opened))
            if is_told and (customer := resource.customer_on(day)):
                nearest = last or min(own.files)
                message = (
                    f"{resource.name}, of {customer}, has no row in {table} on {day}, though it has one on {nearest}. "
                    + "The day has no awards at all. " * is_blank
                    + "It is settled as having no schedule. Add the rows, with 0 MW if there was none."
                )
                warning = Problem(message, own.files[nearest], severity="warning")
                yield day, StoppedSchedule(resource.name, table, last, is_blank, warning)


def _breaks_a_habit(resource: _Resource, rows: _Rows, day: date, last: date, opened: date) -> bool:
    """Days before the table's first, or on which the resource was not registered, do not count against a habit."""
    before = days_between(max(last - DAY * (DAYS_OF_A_RULE - 1), opened), last)
    had = [each in rows.files for each in before if resource.customer_on(each)]
    return all(had[-DAYS_OF_A_HABIT:]) if day - last == DAY else all(had) and (day - last).days <= LONGEST_STOP_DAYS


def _is_as_cleared(listed: dict[str, str], inputs: list[Input], table: str) -> bool:
    """What `clear` wrote is whole, for as long as it is untouched."""
    written = {(path, sha256) for path, sha256 in listed.items() if Path(path).name == f"{table}.csv"}
    return bool(written) and written == {(item.path, item.sha256) for item in inputs}


def _resources(connection: Connection, registers: list[Input]) -> dict[str, _Resource]:
    """By the id in lower case, as other tables may spell it otherwise. A TCC is held, and not awarded day by day."""
    resources: dict[str, _Resource] = {}
    for item in sorted(registers, key=lambda item: item.layer):
        for key, name, first, last, customer in connection.execute(f"""
            select lower(resource_id), resource_id, operating_day, last_day, customer_id
            from {parquet_rows([item.table.parquet])} where kind <> 'tcc'
        """).fetchall():
            resource = resources.setdefault(key, _Resource(name))
            resource.registered.append((first or date.min, last or date.max, customer))
    return resources


def _rows(
    connection: Connection, inputs: list[Input], known: Container[str], first: date, last: date
) -> dict[str, _Rows]:
    found: dict[str, _Rows] = defaultdict(_Rows)
    labels = {str(item.table.parquet): item.label for item in inputs}
    query = f"""
        select lower(resource_id), operating_day, last_day, min(filename)
        from {parquet_rows(map(Path, labels), by_name=True)}
        where operating_day <= '{last}' and last_day >= '{first}'
        group by all order by all
    """
    for key, start, end, path in connection.execute(query).fetchall() if inputs else ():
        if key in known:
            found[key].files |= dict.fromkeys(days_between(max(start, first), min(end, last)), labels[path])
            found[key].awarded.update([start] * (start == end))
    return found


def _add_cleared_away(
    home: Home, connection: Connection, first: date, known: Container[str], rows: dict[str, _Rows]
) -> None:
    """Where the inbox no longer holds the days before the run's first, the ledger tells what they had."""
    if any(day < first for own in rows.values() for day in own.awarded):
        return
    real = Home(home.outermost)
    versions = latest_versions(real, published_days(real, first - DAY * DAYS_OF_A_RULE, first - DAY))
    codes = [code for code, charge in charges().items() if charge.rule == "day_ahead_energy"]
    if lines := rows_of(versions, "lines_by_hour"):
        query = f"select distinct lower(resource_id), operating_day from ({lines}) where charge_code in {codes}"
        for key, day in connection.execute(query).fetchall():
            if key in known:
                rows[key].files.setdefault(day, AWARDS)
                rows[key].awarded.add(day)
