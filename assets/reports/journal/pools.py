"""Estimating the pools whose totals have not come. The method is an assumption."""

from collections.abc import Iterable
from datetime import date

from assets.common.sql import Connection, insert_rows
from assets.reports.not_computed import POOLS, WITHDRAWALS, NotComputed
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions, published_days
from assets.store.ledger.views import rows_of
from assets.tariff.charges import charges

# These are charged on the very MWh that share the pools.
ON_THE_SAME_MWH = ["SCHEDULE_1_WITHDRAWAL", "LOAD_VOLTAGE_SUPPORT"]
NO_METERS = (
    "select operating_day, hour_beginning, customer_id, resource_id, 'load' as kind, 0 as actual_mwh from every limit 0"
)

WITHDRAWN = """
    create table withdrawn as
    with billed as (
        select
            operating_day, hour_beginning, customer_id, resource_id,
            max(-quantity_mwh) filter (charge_code in {rated}) as rated_mwh,
            sum(-quantity_mwh) filter (charge_code in {energy}) as bought_mwh,
            bool_or(charge_code in ['DA_LOAD', 'RT_LOAD', 'RT_HOST_LOAD']) as is_load
        from every where charge_code in {rated} or charge_code in {energy} group by all
    )
    select
        operating_day, customer_id, resource_id, bool_or(is_load or kind = 'load') is true as is_load,
        -- Energy lines are the last resort, as they leave out what came under a bilateral.
        sum(greatest(coalesce(rated_mwh, actual_mwh, bought_mwh), 0)) as mwh
    from billed
    full join (from ({meters}) where kind = 'load') using (operating_day, hour_beginning, customer_id, resource_id)
    group by all
"""
ESTIMATES = """
    insert into pool_estimates
    with shares as (
        select operating_day, customer_id, resource_id, charge_code, sum(amount_usd) as usd
        from every where charge_code in {pools} group by all
    ),
    -- A pool that had no cost on a day still has that day's MWh.
    known as (
        select *, date_trunc('month', operating_day)::date as rate_month
        from withdrawn semi join shares using (operating_day) where mwh > 0
    ),
    volumes as (select rate_month, is_load, customer_id, resource_id, sum(mwh) as known_mwh from known group by all),
    costs as (
        select rate_month, is_load, customer_id, resource_id, charge_code, sum(usd) as known_usd
        from known inner join shares using (operating_day, customer_id, resource_id) group by all
    ),
    wanted as (
        select * from withdrawn
        semi join lacking using (operating_day, customer_id)
        inner join (select distinct rate_month, is_load from volumes) using (is_load)
        where mwh > 0
        window days as (partition by operating_day, customer_id, resource_id)
        -- The latest month that is not after the day. Failing that, the first one after it.
        qualify rate_month = coalesce(
            max(rate_month) filter (rate_month <= operating_day) over days, min(rate_month) over days
        )
    ),
    rated as (
        select operating_day, customer_id, resource_id, charge_code, rate_month, mwh, known_usd, known_mwh
        from wanted
        inner join volumes using (rate_month, is_load, customer_id, resource_id)
        inner join costs using (rate_month, is_load, customer_id, resource_id)
        union all
        -- A resource that drew nothing in that month takes the mean of the loads, or of the exports.
        select operating_day, customer_id, resource_id, charge_code, rate_month, mwh, all_usd, all_mwh
        from (from wanted anti join volumes using (rate_month, is_load, customer_id, resource_id))
        inner join (select rate_month, is_load, sum(known_mwh) as all_mwh from volumes group by all)
            using (rate_month, is_load)
        inner join (select rate_month, is_load, charge_code, sum(known_usd) as all_usd from costs group by all)
            using (rate_month, is_load)
    )
    select
        operating_day, customer_id, resource_id, charge_code, rate_month,
        divide_to_cents(known_usd::decimal(38, 2) * (mwh * 1000000)::bigint, (known_mwh * 1000000)::bigint)
    from rated
"""


def estimate_pools(connection: Connection, home: Home, left_out: Iterable[NotComputed]) -> None:
    """Makes the table `pool_estimates`: each day's MWh at the latest month's $/MWh."""
    connection.execute("""
        create table lacking (operating_day date, customer_id varchar);
        create table pool_estimates (
            operating_day date, customer_id varchar, resource_id varchar, charge_code varchar, rate_month date,
            amount_usd decimal(18, 2)
        )
    """)
    lacking: list[tuple[date, str]] = [
        (day, each.customer_id) for each in left_out if each.family == POOLS for day in each.days
    ]
    if not lacking:
        return
    insert_rows(connection, "lacking", lacking)
    versions = latest_versions(home, published_days(home))
    connection.execute(f"create view every as {rows_of(versions, 'lines_by_hour')}")
    meters = rows_of([each for each in versions if each.has("performance_tracking")], "performance_tracking")
    connection.execute(WITHDRAWN.format(rated=ON_THE_SAME_MWH, energy=sorted(WITHDRAWALS), meters=meters or NO_METERS))
    pools = [code for code, charge in charges().items() if charge.rule == "pool_shares"]
    connection.execute(ESTIMATES.format(pools=pools))
