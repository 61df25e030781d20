"""What the page's script reads: hourly lines, costliest hours, chart series and intervals, compressed.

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
from assets.reports.explain.comparison import Signs, comparison_columns, wording
from assets.reports.series import series_query
from assets.reports.statement.figures import CHARTED, COSTLIEST_BY_RESOURCE, COSTLIEST_HOURS
from assets.store.ledger.views import REFERENCE, mart_sql
from assets.tariff.charges import branches

# About 1.5 MB of the page. Beyond it, the lines that matter least keep their hour but not their intervals.
MOST_INTERVALS = 100_000
NAMED = "inner join own_resources using (resource_id) inner join own_codes using (charge_code)"
OWN = {"rule_lines": "own_intervals", "lines_by_hour": "own_lines"}
SERIES = series_query(*(f"own_charted_{name}" for name in CHARTED))
# A comparison's figures, in the order of `FIGURES`. Those that it does not name are left out, to keep the page small.
COMPARED = """
    concat_ws(
        ' ', abs(compared_mw), abs(compared_against),
        coalesce(abs(nullif(compared_actual, compared_mw))::varchar, ''),
        abs(nullif(compared_day_ahead, compared_against))
    )
"""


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
    connection.execute(f"""
        create or replace table own_costliest as
        select *, false as is_of_one from ({COSTLIEST_HOURS}) union all select *, true from ({COSTLIEST_BY_RESOURCE})
    """)
    _choose_intervals(connection, customer)
    cases = connection.execute("select * exclude (number) from own_cases order by number").fetchall()
    return {
        "start": int(start.timestamp()),
        "hours": hours,
        "resources": column(connection, "select resource_id from own_resources order by resource"),
        "codes": records(connection, "select * exclude (code) from own_codes order by code"),
        "reasons": [_reason(*case) for case in cases],
        "costliest": _packed(
            connection,
            f"{hour}, resource, code, largest_charge_usd, charged_usd, net_usd, is_estimate::integer, "
            "is_of_one::integer",
            f"own_costliest {NAMED} order by charged_usd, hour_beginning, resource, is_of_one",
        ),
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
            "round(quantity_mw, 4), round(price_usd_per_mwh, 2), amount_usd, branch.number, branch.figures",
            f"""
            ({REFERENCE.sub(lambda match: OWN[match[1]], mart_sql("lines_by_interval"))}) {NAMED}
            order by resource, code, hour_beginning, interval_start, branch
            """,
        ),
    }


def _choose_intervals(connection: Connection, customer: str) -> None:
    """The hours that the page points at come first, then the largest amounts."""
    names = column(connection, "select column_name from (describe rule_lines)")
    others = [f'"{name}"' for name in names if name.endswith("_branch")]
    connection.execute(f"""
        create or replace table own_kept as
        select hour_beginning, resource_id, charge_code
        from (
            select hour_beginning, resource_id, charge_code, count(*) as intervals
            from party_intervals where customer_id = {literal(customer)} group by all
        )
        inner join own_lines using (hour_beginning, resource_id, charge_code)
        left join own_performance using (hour_beginning, resource_id)
        left join (
            select hour_beginning, resource_id, charge_code, is_of_one from own_costliest where is_of_one
        ) using (hour_beginning, resource_id, charge_code)
        where is_shown
        qualify sum(intervals) over (
            order by
                hour_beginning in (select hour_beginning from own_costliest where not is_of_one) desc,
                is_of_one nulls last,
                greatest(abs(amount_usd), abs(unpaid_usd)) desc, hour_beginning, resource_id, charge_code
            rows unbounded preceding
        ) <= {MOST_INTERVALS};

        create or replace table own_rows as
        select
            operating_day, hour_beginning, customer_id, resource_id, charge_code, interval_start, interval_end, seconds,
            quantity_mw, price_usd_per_mwh, exact_amount, null::decimal(38, 16) as exact_losses,
            null::decimal(38, 16) as exact_congestion, divisor, is_estimate,
            concat_ws(' ', {", ".join(["branch", *others])}) as branches, {comparison_columns(names)}
        from party_intervals semi join own_kept using (hour_beginning, resource_id, charge_code)
        where customer_id = {literal(customer)};

        create or replace table own_cases as
        select *, row_number() over (order by branches, charge_code, is_estimate, signs) - 1 as number
        from (select distinct branches, charge_code, is_estimate, signs from own_rows);

        -- The mart passes on no column but its own, so a row's case and figures go through it as its branch.
        create or replace view own_intervals as
        select own_rows.*, {{'number': number, 'figures': {COMPARED}}} as branch
        from own_rows inner join own_cases
            on (own_rows.branches, own_rows.charge_code, own_rows.is_estimate, own_rows.signs)
            is not distinct from (own_cases.branches, own_cases.charge_code, own_cases.is_estimate, own_cases.signs)
    """)


def _reason(taken: str, code: str, is_estimate: bool | None, signs: list[int | None]) -> dict[str, Any]:
    known, names = branches(), taken.split()
    return {
        "comparison": wording(code, bool(is_estimate), Signs(*signs)),
        "text": " ".join(known[name].reason if name in known else name for name in names),
        "is_assumption": any(known[name].is_assumption for name in names if name in known),
    }


def _packed(connection: Connection, columns: str, source: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "rows.csv"
        connection.execute(f"copy (select {columns} from {source}) to {literal(path)} (format csv, header false)")
        return base64.b64encode(gzip.compress(path.read_bytes(), compresslevel=4, mtime=0)).decode()
