-- MST 4.5.2.1 and 4.5.3.1: imports and exports settle on their schedules, not on a meter.
with transactions as (
    select
        *,
        if(kind = 'import', 'RT_IMPORT', 'RT_EXPORT') as charge_code,
        if(kind = 'import', 1, -1) as direction
    from {{ ref('resource_intervals') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where kind in ('import', 'export')
),

-- Kept as MW × 3600, so that the hour's mean is never rounded.
scheduled as (
    select
        *,
        case
            when transactions_on_hourly_mean
                then sum(rts_mw * seconds) over (partition by operating_day, resource_id, hour_beginning)
            else rts_mw * 3600
        end::decimal(18, 4) as scheduled_mw_seconds,
        direction * (scheduled_mw_seconds - balanced_mw * 3600)::decimal(38, 4) as change_mw_seconds
    from transactions
)

select
    {{ line_keys() }},
    charge_code,
    divide_to_6_places(change_mw_seconds, 3600) as quantity_mw,
    rt_lbmp_usd_per_mwh as price_usd_per_mwh,
    change_mw_seconds * rt_lbmp_usd_per_mwh * seconds as exact_amount,
    change_mw_seconds * rt_losses_usd_per_mwh * seconds as exact_losses,
    change_mw_seconds * rt_congestion_usd_per_mwh * seconds as exact_congestion,
    3600 * 3600 as divisor,
    -- hourly_schedule: The hour's mean real-time schedule settles against the day-ahead one (4.18 of 2001).
    -- interval_schedule: The real-time schedule settles against the day-ahead one.
    if(transactions_on_hourly_mean, 'hourly_schedule', 'interval_schedule') as branch,
    divide_to_6_places(scheduled_mw_seconds, 3600) as scheduled_mw,
    rts_mw,
    balanced_mw as das_mw,  -- Its published name.
    rt_price_source,
    day_ahead_source,
    schedule_source
from scheduled
