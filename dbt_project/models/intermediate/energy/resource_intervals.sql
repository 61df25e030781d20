with resource_hours as (
    select
        operating_day,
        resource_id,
        customer_id,
        kind,
        is_aggregation,
        ptid,
        hour_beginning,
        balanced_mw,
        coalesce(day_ahead_source, bilateral_source) as day_ahead_source
    from {{ ref('resource_hours') }}
    where settles_in_real_time
    order by operating_day, resource_id, hour_beginning
),

hours as (
    select
        operating_day,
        hour_beginning,
        may_estimate,
        list(struct_pack(interval_start, interval_end, seconds) order by interval_end) as intervals
    from {{ source('raw', 'intervals') }}
    inner join {{ source('raw', 'days') }} using (operating_day)
    group by operating_day, hour_beginning, may_estimate
),

-- Unlike a join, this keeps a resource's intervals together, which makes every later join and sum faster.
grid as (
    select * exclude (intervals), unnest(intervals, recursive := true) -- noqa: AL03
    from resource_hours
    inner join hours using (operating_day, hour_beginning)
),

schedules as (
    select * from {{ source('raw', 'real_time_schedules') }}
),

joined as (
    select
        grid.*,
        prices.* exclude (operating_day, ptid, interval_end),
        events.* exclude (operating_day, resource_id, interval_end),
        meter_source,
        revenue_meter_source,
        schedules.source as schedule_source,
        case
            when schedules.is_complete then schedules.mw
            -- The only missing rows that mean "nothing was scheduled", or "nothing changed".
            when kind in ('hub_poi', 'hub_pow') then coalesce(schedules.mw, 0)
            when kind in ('import', 'export', 'transmission') and balanced_mw = 0 then coalesce(schedules.mw, 0)
            when kind = 'transmission' and schedules.source is null then balanced_mw
        end as rts_mw,
        if(schedules.is_complete, schedules.agc_mw, null) as agc_mw,
        if(revenue_meter_source is null, null, meter_mw - coalesce(meter_withdrawal_mw, 0)) as telemetry_mw,
        coalesce(scaled_injection_mw, {{ metered_injection() }}) as read_injection_mw,
        coalesce(scaled_withdrawal_mw, {{ metered_withdrawal() }}) as read_withdrawal_mw,
        coalesce(scaled_reduction_mw, meter_reduction_mw) as read_reduction_mw
    from grid
    left join {{ ref('stg_real_time_prices') }} as prices using (operating_day, ptid, interval_end)
    left join schedules using (operating_day, resource_id, interval_end)
    left join {{ ref('stg_meter') }} using (operating_day, resource_id, interval_end)
    left join {{ ref('scaled_meter') }} using (operating_day, resource_id, interval_end)
    left join {{ ref('resource_events') }} as events using (operating_day, resource_id, interval_end)
),

estimated as (
    select
        *,
        case
            when not may_estimate or read_injection_mw is not null then null
            when {{ is_supplier() }} then rts_mw
            when {{ has_one_way_meter() }} and day_ahead_source is not null then balanced_mw
        end as estimated_mw
    from joined
)

select
    {{ line_keys() }},
    kind,
    rt_lbmp_usd_per_mwh,
    rt_losses_usd_per_mwh,
    rt_congestion_usd_per_mwh,
    balanced_mw,
    rts_mw,
    agc_mw,
    coalesce(estimated_mw, read_injection_mw - coalesce(read_withdrawal_mw, 0))::decimal(14, 4) as actual_mw,
    if(estimated_mw is null, read_withdrawal_mw, greatest(-estimated_mw, 0))::decimal(14, 4) as withdrawal_mw,
    -- An estimate counts an aggregation's whole schedule as injection.
    if(estimated_mw is null, read_reduction_mw, 0)::decimal(14, 4) as reduction_mw,
    telemetry_mw,
    estimated_mw is not null as is_estimate,
    events,
    coalesce(in_pickup, false) as in_pickup,
    coalesce(is_named_in_pickup, false) as is_named_in_pickup,
    rt_price_source,
    day_ahead_source,
    schedule_source,
    meter_source,
    revenue_meter_source,
    event_source
from estimated
