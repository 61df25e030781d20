-- One row for each supplier and day with revenue that another payment may have used, so that its real-time guarantee
-- does not use the same dollar.
with real_time as (
    select operating_day, customer_id, resource_id, first_hour, sum(exact_gain) as exact_gain
    from {{ ref('real_time_shortfalls') }}
    group by operating_day, customer_id, resource_id, first_hour
),

day_ahead as (
    select
        operating_day,
        resource_id,
        sum(if(counts_in_period(exact_shortfall, exclusion), exact_shortfall, 0)) as exact_day_ahead_shortfall
    from {{ ref('day_ahead_shortfalls') }}
    group by operating_day, resource_id
),

assured as (
    select operating_day, resource_id, sum(exact_unassured) as exact_unassured
    from {{ ref('margin_assurance') }}
    where exact_unassured is not null
    group by operating_day, resource_id
),

days as (
    select
        *,
        divide_to_6_places(coalesce(exact_day_ahead_shortfall, 0), 3600) as day_ahead_shortfall_usd,
        -- Gains that lowered its margin assurance, and would lower its real-time guarantee too.
        divide_to_6_places(least(coalesce(exact_unassured, 0), exact_gain), 3600) as shared_gain_usd
    from real_time
    left join day_ahead using (operating_day, resource_id)
    left join assured using (operating_day, resource_id)
    left join {{ ref('voltage_support_days') }} using (operating_day, resource_id)
    where exact_unassured is not null or voltage_support_usd is not null
)

select
    operating_day,
    first_hour as hour_beginning,
    first_hour as interval_start,
    first_hour + to_seconds(3600) as interval_end,
    3600 as seconds,
    customer_id,
    resource_id,
    first_hour,
    day_ahead_shortfall_usd,
    -- Voltage support lowers the day-ahead guarantee first.
    voltage_support_usd - greatest(day_ahead_shortfall_usd, 0) as voltage_support_left_usd,
    -- A day-ahead profit bears the gain first: the guarantee promises only that the day's bids are met.
    shared_gain_usd + least(day_ahead_shortfall_usd, 0) as used_gain_usd,
    voltage_support_source
from days
