{{ config(materialized='by_day') }}

-- At most two rows for each supplier and day, which keep its real-time guarantee from using a dollar of revenue that
-- another payment has used.
with real_time as (
    select operating_day, customer_id, resource_id, first_hour, sum(exact_gain) as exact_gain
    from {{ ref('real_time_shortfalls') }}
    group by operating_day, customer_id, resource_id, first_hour
),

day_ahead as (
    select operating_day, resource_id, sum(if({{ counts() }}, exact_shortfall, 0)) as exact_day_ahead_shortfall
    from {{ ref('day_ahead_shortfalls') }}
    group by operating_day, resource_id
),

-- What margin assurance would have paid but for gains that the real-time guarantee counts too.
assured_hours as (
    select
        operating_day,
        resource_id,
        greatest(sum(exact_shortfall + exact_shared_gain), 0) - greatest(sum(exact_shortfall), 0) as exact_unassured
    from {{ ref('margin_losses') }}
    where is_counted
    group by operating_day, resource_id, hour_beginning
),

assured as (
    select operating_day, resource_id, sum(exact_unassured) as exact_unassured
    from assured_hours
    group by operating_day, resource_id
),

days as (
    select
        *,
        first_hour as hour_beginning,
        first_hour as interval_start,
        first_hour + to_seconds(3600) as interval_end,
        3600 as seconds,
        divide_to_6_places(coalesce(exact_day_ahead_shortfall, 0), 3600) as day_ahead_shortfall_usd,
        voltage_support_usd - greatest(day_ahead_shortfall_usd, 0) as voltage_support_left_usd,
        -- A day-ahead profit bears it first: the guarantee promises only that the day's bids are met.
        divide_to_6_places(least(coalesce(exact_unassured, 0), exact_gain), 3600) + least(day_ahead_shortfall_usd, 0)
            as unassured_usd
    from real_time
    left join day_ahead using (operating_day, resource_id)
    left join assured using (operating_day, resource_id)
    left join {{ ref('voltage_support_days') }} using (operating_day, resource_id)
)

select
    {{ line_keys() }},
    first_hour,
    day_ahead_shortfall_usd,
    voltage_support_left_usd as net_ancillary_usd_per_hour,
    0 as buyback_loss_usd_per_hour,
    'bpcg_voltage_support' as paid_branch,
    voltage_support_source
from days
where voltage_support_left_usd > 0
union all
select
    {{ line_keys() }},
    first_hour,
    day_ahead_shortfall_usd,
    0 as net_ancillary_usd_per_hour,
    -unassured_usd as buyback_loss_usd_per_hour,
    -- bpcg_gain_used_once: These gains already lowered its margin assurance, so they do not count here too. [A]
    'bpcg_gain_used_once' as paid_branch,
    null as voltage_support_source
from days
where unassured_usd > 0
