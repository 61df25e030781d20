"""Which of the statement's rows are compared. Whatever is left out is told."""

import tempfile
from datetime import date
from itertools import pairwise
from pathlib import Path

from assets.common.clock import days_between
from assets.common.problems import Refusal
from assets.common.sql import Connection, column, insert_rows, literal, parquet_rows, scalar
from assets.reports.as_of import Then
from assets.reports.reconcile.layouts import Statement
from assets.reports.reconcile.mapping import IGNORE, Mapping
from assets.reports.wording import counted, days_text, span_text
from assets.store.ledger.versions import Version


def days_of(statement: Statement) -> list[date]:
    """From its first day to its last."""
    first, last = statement.rows["operating_day"], statement.rows["last_day"]
    if first.is_empty() or first.has_nulls() or last.has_nulls():
        raise Refusal(
            "The statement does not say which days it is for. Give --from and --to, or add the columns first_day and "
            "last_day."
        )
    return days_between(min(first.unique()), max(last.unique()))


def load_rows(connection: Connection, statement: Statement, mapping: Mapping, days: list[date]) -> None:
    """Makes `statement_rows`. An empty `party` or `resource_id` stands for all."""
    has_customers = statement.rows["customer_id"].is_not_null()
    if has_customers.any() and not has_customers.all():
        raise Refusal("Some sheets of the statement name customers and some do not. Take one at a time with --sheet.")
    connection.execute("create table billing_codes (billing_code varchar, mapped varchar, sign integer)")
    codes = statement.rows["billing_code"].unique()
    insert_rows(connection, "billing_codes", [(code, *mapping.look_up(code)) for code in codes])
    with tempfile.TemporaryDirectory() as folder:
        # Through a file, since handing DuckDB a frame would import pyarrow.
        statement.rows.write_parquet(path := Path(folder) / "rows.parquet")
        connection.execute(f"""
            create table statement_rows as
            select
                * exclude (mapped),
                mapped is not null as is_known,
                coalesce(mapped, billing_code) as compared_as,
                coalesce(hour_beginning, operating_day::timestamptz) as period,
                coalesce(customer_id, '') as party
            from (
                select * replace (
                    coalesce(operating_day, date '{days[0]}') as operating_day,
                    coalesce(last_day, date '{days[-1]}') as last_day,
                    coalesce(resource_id, '') as resource_id
                )
                from {parquet_rows([path])}
            )
            inner join billing_codes using (billing_code)
        """)


def leave_out(
    connection: Connection, days: list[date], versions: list[Version], customer: str | None, as_of: Then | None
) -> list[str]:
    span = span_text(days[0], days[-1])
    is_outside = f"(last_day < '{days[0]}' or operating_day > '{days[-1]}')"
    if scalar(connection, f"select bool_and({is_outside}) from statement_rows"):
        held = days_text(day for period in _periods(connection) for day in days_between(*period))
        raise Refusal(f"The statement has no row for {span}. Its days are {held}: change --from and --to.")
    if customer is not None:
        ours = column(connection, "select distinct customer_id from lines_by_hour order by 1")
        if customer not in [*ours, *column(connection, "select distinct customer_id from statement_rows")]:
            raise Refusal(f"Neither side has a line of {customer!r} on these days. Ours are of: {', '.join(ours)}.")
    warnings = [
        *set_aside(connection, is_outside, f"outside {span}", "operating_day"),
        *set_aside(connection, f"customer_id <> {literal(customer)}", "of other customers", "customer_id"),
        *set_aside(connection, f"is_known and compared_as = '{IGNORE}'", "ignored by the mapping", "billing_code"),
    ]
    unpublished = set(days) - {version.day for version in versions}
    if billed := unpublished & _gather_periods(connection, days):
        when = f" as of {as_of.text}" if as_of else ""
        advice = "Give a later --as-of" if as_of else "Settle those days with `nysettle run`"
        raise Refusal(
            f"The statement bills {days_text(billed)}, which we have not published{when}, so there is nothing to hold "
            f"it against. {advice}, or change --from and --to."
        )
    if unpublished:
        warnings.append(f"Not compared: {days_text(unpublished)}, neither published nor on the statement.")
    return warnings


def set_aside(connection: Connection, condition: str, why: str, named: str) -> list[str]:
    query = f"count(*), divide_to_cents(sum(amount_usd * sign), 1), list(distinct {named})"
    [(count, usd, names)] = connection.execute(f"select {query} from statement_rows where {condition}").fetchall()
    if not count:
        return []
    connection.execute(f"delete from statement_rows where {condition}")
    which = days_text(names) if named == "operating_day" else ", ".join(sorted(names))
    return [f"Not compared: {counted(count, 'row')} of the statement, {usd:,} USD, {why} ({which})."]


def _periods(connection: Connection) -> list[tuple[date, date]]:
    return connection.execute("select distinct operating_day, last_day from statement_rows order by all").fetchall()


def _gather_periods(connection: Connection, days: list[date]) -> set[date]:
    """Makes `periods`, with the first and last day of the period that holds each day. Gives the billed days."""
    periods = _periods(connection)
    for first, last in periods:
        if first < days[0] or last > days[-1]:
            raise Refusal(
                f"The statement has a total for {span_text(first, last)}, of which only a part cannot be compared. "
                "Change --from and --to."
            )
    for one, other in pairwise(periods):
        if other[0] <= one[1]:
            raise Refusal(
                f"The statement has totals for {span_text(*one)} and for {span_text(*other)}, which overlap. "
                "Give each period a file or sheet of its own."
            )
    billed = {day: period for period in periods for day in days_between(*period)}
    connection.execute("create table periods (billed_day date, operating_day date, last_day date)")
    insert_rows(connection, "periods", [(day, *billed.get(day, (day, day))) for day in days])
    return set(billed)
