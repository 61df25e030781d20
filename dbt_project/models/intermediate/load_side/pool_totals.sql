-- One row for each pool, zone and period: its cost, and the MWh that share it. A whole market's come from its own
-- lines and meters, and a participant's from the ISO's statement. A pool's monthly cost has a row of its own.
with periods as (
    select operating_day, pool, period_start, period_end from {{ ref('pool_periods') }}
    where hour_beginning = period_start
),

costs as (
    select
        operating_day, pool, coalesce(pool_zone, '') as area, period_start,
        coalesce(charge_code = monthly_charge, false) as is_monthly, sum(amount_usd) as pool_usd,
        bool_or(is_estimate) as has_estimated_cost
    from {{ ref('pool_lines') }}
    inner join {{ ref('pools') }} using (pool)
    group by all
),

pools as (
    select distinct operating_day, pool, area, is_monthly from costs
),

-- A pool with a line in any hour has a row for every hour of that day.
pooled as (
    select operating_day, pool, area, period_start, is_monthly, coalesce(pool_usd, 0) as pool_usd, has_estimated_cost
    from pools
    inner join periods using (operating_day, pool)
    left join costs using (operating_day, pool, area, period_start, is_monthly)
),

stated as (
    select
        operating_day,
        pool,
        is_monthly,
        coalesce(zone, '') as area,
        starts_at as period_start,
        cost_usd::decimal(18, 6) as pool_usd,
        withdrawals_mwh::decimal(18, 6) as stated_mwh,
        source as totals_source
    from {{ ref('stated_totals') }}
),

totals as (
    select *, true as is_whole_market from pooled
    union all by name
    select *, false as is_whole_market from stated
),

inbox as (
    select
        operating_day, pool, coalesce(pool_zone, '') as area, period_start, is_monthly,
        sum(withdrawn_mw_seconds) as mw_seconds, bool_or(is_estimate) as has_estimated_mwh
    from {{ ref('pool_withdrawals') }}
    group by all
)

select
    operating_day,
    pool,
    nullif(area, '') as pool_zone,
    period_start,
    period_end,
    is_monthly,
    pool_usd::decimal(18, 6) as pool_usd,
    coalesce(mw_seconds, 0)::decimal(38, 4) as inbox_mw_seconds,
    divide_to_6_places(inbox_mw_seconds, 3600) as inbox_mwh,
    if(is_whole_market, inbox_mwh, stated_mwh) as market_mwh,
    is_whole_market,
    is_whole_market and coalesce(has_estimated_cost or has_estimated_mwh, false) as is_estimate,
    totals_source
from totals
inner join periods using (operating_day, pool, period_start)
left join inbox using (operating_day, pool, area, period_start, is_monthly)
