"""A dispute's lines, each as its statement gave it: for an hour, a day or a period, and one resource or all.

So two statements, or a statement and the ledger, need not have the same lines. They are matched by what they cover.
"""

from decimal import Decimal
from itertools import product

from assets.common.sql import Connection
from assets.store.ledger.versions import Version
from assets.store.ledger.views import rows_of

# `differs`: in dispute. `recovered`: the ISO has come to our amount. `withdrawn`: we have come to the ISO's, and it
# keeps its claim in case ours goes back. `replaced`: a later line stands for it. The others never overlap.
DIFFERS, RECOVERED, WITHDRAWN, REPLACED = "differs", "recovered", "withdrawn", "replaced"
COLUMNS = {
    "dispute_id": "varchar",
    "state": "varchar",
    "operating_day": "date",
    "last_day": "date",
    "hour_beginning": "timestamptz",
    "customer_id": "varchar",
    "resource_id": "varchar",
    "charge_code": "varchar",
    "claimed_usd": "decimal(18, 2)",
    "iso_usd": "decimal(18, 2)",
    "our_usd": "decimal(18, 2)",
    "iso_mwh": "decimal(18, 6)",
    "our_mwh": "decimal(18, 6)",
    "iso_usd_per_mwh": "decimal(18, 4)",
    "our_usd_per_mwh": "decimal(18, 4)",
    "statement_id": "varchar",
    "statement_row": "varchar",
}
NO_LINES = f"(select {', '.join(f'null::{kind} as {name}' for name, kind in COLUMNS.items())} limit 0)"
NAMES = ("customer_id", "resource_id", "charge_code")
# Null in any of these stands for all.
NARROWING = ("hour_beginning", "customer_id", "resource_id")
# An ISO that rounds each interval, or only a total, is out by up to this, times the root of the count of lines [A].
LEAST_ROUNDING_USD = Decimal("0.02")


def rounding_usd(hourly_lines: str) -> str:
    """The most by which a sum of so many of our lines may differ through rounding alone."""
    return f"({LEAST_ROUNDING_USD} * floor(sqrt(greatest({hourly_lines}, 1)))::integer)"


def overlaps(connection: Connection, left: str, right: str) -> str:
    """A query of `left_id` and `right_id`, for the rows of two tables with an `id` that cover something in common."""
    given = ", ".join(f"{name} is not null" for name in NARROWING)
    shapes = [connection.execute(f"select distinct {given} from {table}").fetchall() for table in (left, right)]
    # A join for each pair of shapes, since one with `or` in its condition would try every pair of rows.
    joins = [
        f"""
        select one.id as left_id, other.id as right_id
        from ({_spread(left, one)}) as one inner join ({_spread(right, other)}) as other
        using ({", ".join(["day", "code", *(n for n, *has in zip(NARROWING, one, other, strict=True) if all(has))])})
        """
        for one, other in product(*shapes)
    ]
    return " union ".join(["(select 0::bigint as left_id, 0::bigint as right_id limit 0)", *joins])


def _spread(table: str, shape: tuple[bool, ...]) -> str:
    """A row for each day and charge."""
    fits = " and ".join(f"({name} is not null) = {has}" for name, has in zip(NARROWING, shape, strict=True))
    return f"""
        select *, operating_day + unnest(range(last_day - operating_day + 1))::integer as day
        from (select *, unnest(string_split(charge_code, '+')) as code from {table} where {fits})
    """


def gather_our_lines(connection: Connection, table: str, versions: list[Version]) -> None:
    """Makes `our_parts`: our hourly lines in these versions, each with the `id` of the table's row that covers it."""
    connection.execute(f"""
        create or replace temp table our_hours as
        select *, operating_day as last_day, row_number() over () as id from ({rows_of(versions, "lines_by_hour")})
        where charge_code in (select unnest(string_split(charge_code, '+')) from {table})
    """)
    connection.execute(f"""
        create or replace temp table our_parts as
        select our_hours.* replace (left_id as id)
        from ({overlaps(connection, table, "our_hours")}) inner join our_hours on right_id = id
    """)


def sum_our_lines(connection: Connection, table: str, versions: list[Version], name: str) -> None:
    """Makes the table `name`, with each row's `id`, our amount as `{name}_usd`, and `{name}_rounding_usd`."""
    gather_our_lines(connection, table, versions)
    connection.execute(f"""
        create or replace temp table {name} as
        select
            id, coalesce(sum(amount_usd), 0)::decimal(18, 2) as {name}_usd,
            {rounding_usd("count(nullif(amount_usd, 0))")} as {name}_rounding_usd
        from (select id from {table}) left join our_parts using (id)
        group by id
    """)
