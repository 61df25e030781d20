-- MST 4.7.2: net output is all that a unit gave, less all that it drew.
with months as (
    {{ month_ends() }}
),

units as (
    select distinct operating_day, first_day, resource_id
    from {{ source('raw', 'station_power') }}
    inner join months using (operating_day)
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where has_station_power
),

hours as (
    select
        units.operating_day,
        units.resource_id,
        intervals.hour_beginning as interval_start,
        intervals.customer_id,
        lse_id,
        -- 4.7.7: an External Generator counts by the Imports scheduled from it.
        sum(if(intervals.kind = 'import', rts_mw, actual_mw) * seconds::decimal(20, 0)) as net_mw_seconds,
        sum(rt_lbmp_usd_per_mwh * seconds) as lbmp_seconds,
        sum(rt_losses_usd_per_mwh * seconds) as losses_seconds,
        sum(rt_congestion_usd_per_mwh * seconds) as congestion_seconds,
        bool_or(is_estimate) as is_estimate,
        min(meter_source) as meter_source,
        min(revenue_meter_source) as revenue_meter_source,
        min(rt_price_source) // 1000 * 1000 + count(*) - 1 as hourly_price_source
    from units
    inner join {{ ref('resource_intervals') }} as intervals
        on units.resource_id = intervals.resource_id and units.operating_day = last_day(intervals.operating_day)
    inner join {{ ref('stg_resources') }} as holders
        on intervals.operating_day = holders.operating_day and intervals.resource_id = holders.resource_id
    group by units.operating_day, units.resource_id, intervals.hour_beginning, intervals.customer_id, lse_id
)

select * from hours
