"""What the page's script reads: hourly lines, chart series and intervals, compressed.

Rows are CSV made by DuckDB, so that none passes through Python. Names are numbers into lists, and hours count from
the period's start. Dollars stay text.
"""

import base64
import gzip
import tempfile
from datetime import datetime
from pathlib import Path
from typing import Any

from assets.common.sql import Connection, column, literal, records
from assets.reports.statement.figures import COSTLIEST_HOURS
from assets.store.ledger.views import REFERENCE, mart_sql
from assets.tariff.charges import branches

# About 1.5 MB of the page. Beyond it, the lines that matter least keep their hour but not their intervals.
MOST_INTERVALS = 100_000
NAMED = "inner join own_resources using (resource_id) inner join own_codes using (charge_code)"


def page_data(connection: Connection, customer: str, start: datetime, hours: int) -> dict[str, Any]:
    hour = f"(epoch_ms(hour_beginning) - {int(start.timestamp()) * 1000}) // 3600000"
    connection.execute("""
        create or replace table own_resources as
        select resource_id, row_number() over (order by resource_id) - 1 as resource
        from (select resource_id from own_lines union select resource_id from own_performance);

        create or replace table own_codes as
        select *, row_number() over (order by charge_code) - 1 as code
        from (
            select distinct charge_code, description, if(section = '', 'none', section) as section
            from own_lines where is_shown
        )
    """)
    _summarise_rule_lines(connection, customer)
    _choose_intervals(connection, customer)
    cases = column(connection, "select branch from own_cases order by number")
    return {
        "start": int(start.timestamp()),
        "hours": hours,
        "resources": column(connection, "select resource_id from own_resources order by resource"),
        "codes": records(connection, "select * exclude (code) from own_codes order by code"),
        "reasons": [_reason(names.split()) for names in cases],
        "lines": _packed(
            connection,
            f"{hour}, resource, code, round(quantity_mwh, 3), amount_usd, is_estimate::integer, is_assumption::integer",
            f"own_lines {NAMED} where is_shown order by resource, code, hour_beginning",
        ),
        "series": _packed(
            connection,
            f"{hour}, resource, da_price, rt_price, round(day_ahead_mwh, 2), round(scheduled_mwh, 2), "
            "round(actual_mwh, 2), is_estimate::integer",
            f"({SERIES}) inner join own_resources using (resource_id) order by resource, hour_beginning",
        ),
        "intervals": _packed(
            connection,
            f"{hour}, resource, code, (epoch_ms(interval_start) - epoch_ms(hour_beginning)) // 1000, seconds, "
            "round(quantity_mw, 4), round(price_usd_per_mwh, 2), amount_usd, number",
            f"""
            ({REFERENCE.sub(lambda match: OWN[match[1]], mart_sql("lines_by_interval"))}) {NAMED}
            inner join own_cases using (branch)
            order by resource, code, hour_beginning, interval_start, number
            """,
        ),
    }


OWN = {"rule_lines": "own_intervals", "lines_by_hour": "own_lines"}
# A resource with no meter, such as a virtual or an import, shows the energy that it is billed for.
SERIES = """
    with prices as (
        select
            hour_beginning, resource_id,
            divide_to_cents(
                sum(price_seconds) filter (market = 'day_ahead'), sum(seconds) filter (market = 'day_ahead')
            ) as da_price,
            divide_to_cents(
                sum(price_seconds) filter (market = 'real_time'), sum(seconds) filter (market = 'real_time')
            ) as rt_price
        from own_sums inner join catalogue using (charge_code)
        where family = 'energy' and book = 'iso' and price_seconds is not null
        group by all
    ),

    energy as (
        select hour_beginning, resource_id, day_ahead_mwh, scheduled_mwh, actual_mwh, is_estimate from own_performance
        union all
        select
            hour_beginning, resource_id, sum(quantity_mwh) filter (market = 'day_ahead'), sum(quantity_mwh), null,
            bool_or(is_estimate)
        from own_lines
        semi join (from own_sums where price_seconds is not null) using (hour_beginning, resource_id, charge_code)
        anti join own_performance using (resource_id)
        where family = 'energy'
        group by all
    )

    from prices full join energy using (hour_beginning, resource_id)
"""


def _summarise_rule_lines(connection: Connection, customer: str) -> None:
    """Only a row that is priced at an LBMP has a loss part, so the others give the chart no price."""
    connection.execute(f"""
        create or replace table own_sums as
        select
            hour_beginning, resource_id, charge_code, count(*) as intervals,
            sum(price_usd_per_mwh * seconds) filter (exact_losses is not null) as price_seconds,
            sum(seconds) filter (exact_losses is not null) as seconds
        from party_intervals where customer_id = {literal(customer)}
        group by all
    """)


def _choose_intervals(connection: Connection, customer: str) -> None:
    """The hours that the page points at come first, then the largest amounts."""
    names = column(connection, "select column_name from (describe rule_lines)")
    others = [f'"{name}"' for name in names if name.endswith("_branch")]
    connection.execute(f"""
        create or replace table own_kept as
        select hour_beginning, resource_id, charge_code
        from own_sums
        inner join own_lines using (hour_beginning, resource_id, charge_code)
        left join own_performance using (hour_beginning, resource_id)
        where is_shown
        qualify sum(intervals) over (
            order by
                hour_beginning in (select hour_beginning from ({COSTLIEST_HOURS})) desc,
                greatest(abs(amount_usd), abs(unpaid_usd)) desc, hour_beginning, resource_id, charge_code
            rows unbounded preceding
        ) <= {MOST_INTERVALS};

        create or replace table own_intervals as
        select
            operating_day, hour_beginning, customer_id, resource_id, charge_code, interval_start, interval_end, seconds,
            quantity_mw, price_usd_per_mwh, exact_amount, null::decimal(38, 16) as exact_losses,
            null::decimal(38, 16) as exact_congestion, divisor, is_estimate,
            concat_ws(' ', {", ".join(["branch", *others])}) as branch
        from party_intervals semi join own_kept using (hour_beginning, resource_id, charge_code)
        where customer_id = {literal(customer)};

        create or replace table own_cases as
        select branch, row_number() over (order by branch) - 1 as number
        from (select distinct branch from own_intervals)
    """)


def _reason(names: list[str]) -> dict[str, Any]:
    known = branches()
    return {
        "text": " ".join(known[name].reason if name in known else name for name in names),
        "is_assumption": any(known[name].is_assumption for name in names if name in known),
    }


def _packed(connection: Connection, columns: str, source: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "rows.csv"
        connection.execute(f"copy (select {columns} from {source}) to {literal(path)} (format csv, header false)")
        return base64.b64encode(gzip.compress(path.read_bytes(), compresslevel=4, mtime=0)).decode()
