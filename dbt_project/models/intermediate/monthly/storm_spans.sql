-- One row for each Storm Watch constraint and span: its Shadow Price, and the flow lost since the day-ahead schedule.
with spans as (
    select
        operating_day as held_day,
        constraint_id,
        starts_at as interval_start,
        ends_at as interval_end,
        seconds_between(starts_at, ends_at) as seconds,
        shadow_price_usd_per_mwh::decimal(14, 4) as price_usd_per_mwh,
        day_ahead_flow_mw::decimal(14, 4) as day_ahead_flow_mw,
        real_time_flow_mw::decimal(14, 4) as real_time_flow_mw,
        source as constraint_source
    from {{ source('raw', 'storm_watch_constraints') }}
)

select *, greatest(day_ahead_flow_mw - real_time_flow_mw, 0) as lost_flow_mw
from spans
