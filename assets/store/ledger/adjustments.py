"""What each version changed in the one before it, line by line."""

from datetime import date
from itertools import pairwise
from pathlib import Path
from typing import Any

from assets.common.sql import Connection, insert_rows, parquet_rows, records, scalar
from assets.store.home import Home
from assets.store.ledger.versions import Version, published_days, versions_of
from assets.store.ledger.views import book_columns, book_of, open_ledger, rows_of

DESCRIPTION = (
    "One row for each hourly line whose dollars a version moved. A line's first amount and its adjustments add up "
    "to its latest amount."
)
COLUMNS = {
    "operating_day": "The day in America/New_York.",
    "hour_beginning": "The hour in which the line is billed.",
    "customer_id": "Who is paid or charged.",
    "resource_id": "The resource that the line is about.",
    "charge_code": "A code of the charge_codes table.",
    "difference_usd": "The new amount less the old. Positive is more paid, or less charged, to the customer.",
    "old_amount_usd": "The amount in the old version. Empty where the line is new.",
    "new_amount_usd": "The amount in the new version. Empty where the line was withdrawn.",
    "old_quantity_mwh": "The quantity in the old version. Empty where it had none.",
    "new_quantity_mwh": "The quantity in the new version. Empty where it has none.",
    "old_version": "The version that was replaced.",
    "new_version": "The version that made the adjustment.",
    "stage": "The new version's billing stage: initial, true-up or close-out.",
    "published_at": "When the new version was published.",
    "was_estimate": "Whether the old line rested on an estimated meter.",
    "is_estimate": "Whether the new line does.",
}
OWN_DESCRIPTION = f"{DESCRIPTION} It is of the own book, where a change of counterparty moves two lines."
OWN_COLUMNS = COLUMNS | {
    "charge_code": "A code of the added_codes view.",
    "counterparty": "Who is on the line's other side, if anybody.",
}


def adjustments_sql(lines: str, pairs: str, more_keys: str = "") -> str:
    """`lines` holds hourly lines of many versions; `pairs` says which two of each day to compare.

    Only the last select starts a line at the query's own indent, which is how settlements.duckdb finds it.
    """
    return f"""
        with pairs as (from {" ".join(pairs.split())}),
        sides as (
            select lines.*, old_version, new_version, stage, published_at, lines.version = new_version as is_new
            from {lines} as lines
            inner join pairs using (operating_day)
            where lines.version in (old_version, new_version)
        )
        select
            operating_day, hour_beginning, customer_id, resource_id, charge_code,
            sum(case when is_new then amount_usd else -amount_usd end)::decimal(18, 2) as difference_usd,
            max(amount_usd) filter (not is_new) as old_amount_usd,
            max(amount_usd) filter (is_new) as new_amount_usd,
            max(quantity_mwh) filter (not is_new) as old_quantity_mwh,
            max(quantity_mwh) filter (is_new) as new_quantity_mwh,
            old_version, new_version, stage, published_at,
            bool_or(is_estimate and not is_new) as was_estimate,
            bool_or(is_estimate and is_new) as is_estimate{more_keys}
        from sides
        group by all
        having difference_usd <> 0
    """


def moves_a_line(connection: Connection, old: Path, new: Path) -> bool:
    """Whether two files of hourly lines differ in what the ISO bills: dollars, their components, or MWh.

    The estimate mark and the rulebook's name are our own notes, and a line of zeros is as good as none.
    """
    return _differ(connection, parquet_rows([old]), parquet_rows([new]))


def moves_its_book(connection: Connection, old: Version, new: Version) -> bool:
    """The same of two versions, in the book that they are read from."""
    before, after = (f"({rows_of([version], 'lines_by_hour')})" for version in (old, new))
    return _differ(connection, before, after, book_columns(new.book))


def _differ(connection: Connection, old: str, new: str, more_keys: str = "") -> bool:
    figures = ("amount_usd", "losses_usd", "congestion_usd", "quantity_mwh")
    key = f"hour_beginning, customer_id, resource_id, charge_code{more_keys}"
    sides = " union all ".join(
        f"select {key}, {', '.join(figures)}, {sign} as sign from {lines}" for lines, sign in ((old, -1), (new, 1))
    )
    differs = " or ".join(f"sum({name} * sign) <> 0" for name in figures)
    return scalar(connection, f"select exists (select 1 from ({sides}) group by {key} having {differs})")


def open_adjustments(pairs: list[tuple[Version, Version]]) -> Connection:
    """A connection with the view `adjustments`, from the first version of each pair to the second."""
    versions = list(dict.fromkeys(version for pair in pairs for version in pair))
    connection = open_ledger(versions, "lines_by_hour")
    connection.execute("""
        create table pairs (
            operating_day date, old_version integer, new_version integer, stage varchar, published_at timestamptz
        )
    """)
    rows = [
        (new.day, old.number, new.number, new.manifest["stage"], new.manifest["published_at"]) for old, new in pairs
    ]
    insert_rows(connection, "pairs", rows)
    query = adjustments_sql("lines_by_hour", "pairs", book_columns(book_of(versions)))
    connection.execute(f"create view adjustments as {query}")
    return connection


def adjustments(home: Home, first: date | None = None, last: date | None = None) -> list[dict[str, Any]]:
    """The rows that the `adjustments` view of settlements.duckdb has for these days."""
    pairs = [pair for day in published_days(home, first, last) for pair in pairwise(versions_of(home, day))]
    if not pairs:
        return []
    with open_adjustments(pairs) as ledger:
        order = "operating_day, new_version, hour_beginning, customer_id, resource_id, charge_code"
        return records(ledger, f"from adjustments order by {order}")
