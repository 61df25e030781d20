"""The run's calendar: its days, hours and batches, and the rulebook of each day."""

from collections import Counter, defaultdict
from datetime import date
from itertools import accumulate
from math import ceil
from pathlib import Path

from assets.common.clock import DAY, day_end, day_start, days_between
from assets.common.problems import Refusal
from assets.common.sql import Connection, insert_rows, literal, records
from assets.ingest.inputs import Plan
from assets.store.batches import BATCHES_AT_ONCE, ROWS_OF_A_LARGE_DAY, ROWS_PER_BATCH
from assets.store.day_files import keep_days_in
from assets.tariff import rulebooks
from assets.tariff.other_days import longest_lookback_days


def create_days(connection: Connection, plan: Plan, day_files: Path) -> None:
    days = plan.computed_days
    due, settled = {day_plan.day: day_plan for day_plan in plan.due}, plan.settled_days
    connection.execute("""
        create table raw.calendar (operating_day date, day_start timestamptz, day_end timestamptz);
        create table raw.hours (operating_day date, hour_beginning timestamptz, hour_end timestamptz);
        create table raw.days (
            operating_day date, batch integer, input_rows bigint, is_due boolean, needs_from date, may_estimate boolean,
            is_settled boolean, day_before date
        );
    """)
    calendar = days_between(days[0] - DAY * longest_lookback_days(), days[-1]) if days else []
    insert_rows(connection, "raw.calendar", [(day, day_start(day), day_end(day)) for day in calendar])
    connection.execute(f"""
        insert into raw.hours
        select operating_day, hour_beginning, hour_beginning + to_hours(1)
        from (select *, unnest(range(day_start, day_end, to_hours(1))) as hour_beginning from raw.calendar)
        where list_contains({list(map(str, days))}::date[], operating_day)
    """)
    rows_on = _input_rows(plan)
    are_large = sum(rows_on[day] for day in days) > ROWS_OF_A_LARGE_DAY * len(days)
    numbers = {day: number for number, day in enumerate(days)} if are_large else _batch_numbers(days, rows_on)
    keep_days_in(connection, day_files if are_large or len(set(numbers.values())) > 1 else None, by_day=are_large)
    insert_rows(
        connection,
        "raw.days",
        [
            (day, batch, rows_on[day], day in due, needs_from, plan.request.estimate, day in settled, None)
            for day, batch in numbers.items()
            for needs_from in [due[day].needs_from if day in due else day]
        ],
    )


def link_days(connection: Connection, plan: Plan) -> None:
    """Fill `day_before` for each due day whose eve was loaded without an error in the tables that it reads.

    A day that is loaded only for the next one gets an error of its own, which keeps the Python rules off it.
    """
    query = """
        select distinct operating_day, dataset
        from raw.problems left join raw.files on file = path
        where severity = 'error' and check_name <> 'files_are_readable'
    """
    spoilt = set(connection.execute(query).fetchall())
    linked = [
        str(due.day)
        for due in plan.due
        if due.has_day_before and spoilt.isdisjoint((due.day - DAY, name) for name in (None, *due.tables_of_day_before))
    ]
    connection.execute(f"""
        update raw.days set day_before = operating_day - 1 where list_contains({linked}::date[], operating_day);
        insert into raw.problems (operating_day, severity, check_name, message)
        select operating_day, 'error', 'day_is_settled', 'is read only for the day after it.'
        from raw.days where not is_settled
    """)


def _input_rows(plan: Plan) -> Counter[date]:
    rows_on: Counter[date] = Counter()
    for item in plan.inputs:
        for day in item.table.days or ():
            rows_on[day] += item.table.rows // len(item.table.days or ())
    return rows_on


def _batch_numbers(days: list[date], rows_on: Counter[date]) -> dict[date, int]:
    """Batches of like size, and so many that none is left to run alone."""
    rows = [rows_on[day] for day in days]
    if sum(rows) <= ROWS_PER_BATCH:
        return dict.fromkeys(days, 0)
    count = BATCHES_AT_ONCE * ceil(sum(rows) / ROWS_PER_BATCH / BATCHES_AT_ONCE)
    rows_before = accumulate(rows, initial=0)
    return {day: before * count // sum(rows) for day, before in zip(days, rows_before, strict=False)}


def create_rulebooks(connection: Connection, plan: Plan) -> None:
    """One row a day with a column for each parameter, so that no rule holds a date or a rulebook's name."""
    columns = [f"{name} {rulebooks.SQL_TYPES[row['type']]}" for name, row in rulebooks.parameters().items()]
    connection.execute(f"create table raw.rulebooks (operating_day date, rulebook varchar, {', '.join(columns)})")
    chosen = {row["operating_day"]: row["rulebook"] for row in _valid_overrides(connection, "rulebook_calendar")}
    changes = _valid_overrides(connection, "rulebook_parameters")
    days_under = defaultdict(list)
    for day in plan.computed_days:
        name = (plan.request.rulebook or chosen.get(day) or rulebooks.calendar_rulebook(day)).lower()
        overrides = {
            row["parameter"].lower(): row["value"]
            for row in changes
            if row["operating_day"] == day and (row["rulebook"] or name).lower() == name
        }
        days_under[name, tuple(overrides.items())].append(str(day))
    for (name, changed), days in days_under.items():
        values = rulebooks.parameter_values(name, dict(changed) | plan.request.parameters).values()
        row = ", ".join(map(literal, (name, *values)))
        connection.execute(f"insert into raw.rulebooks select unnest({days}), {row}")


def _valid_overrides(connection: Connection, table: str) -> list[dict]:
    """Rows for one rulebook come last, so that they win over rows for all."""
    query = f"select *, source_file(source) as file, source_line(source) as line from raw.{table}"
    valid, problems = [], []
    for row in records(connection, f"{query} order by rulebook nulls first"):
        column = "rulebook"
        try:
            if row["rulebook"]:
                rulebooks.known_rulebook(row["rulebook"])
            if "parameter" in row:
                column = "value" if row["parameter"].lower() in rulebooks.parameters() else "parameter"
                rulebooks.parameter_value(row["parameter"].lower(), row["value"])
            valid.append(row)
        except Refusal as refusal:
            problems.append((row["operating_day"], "error", table, row["file"], row["line"], column, refusal))
    insert_rows(connection, "raw.problems", problems)
    return valid
