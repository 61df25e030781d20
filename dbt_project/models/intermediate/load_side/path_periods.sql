-- One row for each path and day-ahead hour, or real-time interval with a change, with the prices at both its ends.
with paths as (
    select operating_day, resource_id, source_ptid as ptid from {{ ref('stg_resources') }}
    where kind in ('transmission', 'tcc')
),

hours as (
    select * exclude (ptid) from {{ ref('resource_hours') }}
),

day_ahead as (
    select {{ line_keys() }}, kind, 'day_ahead' as market, das_mw, day_ahead_source, {{ path_ends('da') }}
    from paths
    inner join hours as sink using (operating_day, resource_id)
    left join {{ ref('stg_day_ahead_prices') }} as origin using (operating_day, ptid, hour_beginning)
    where das_mw <> 0
),

real_time as (
    select
        {{ line_keys() }}, kind, 'real_time' as market,
        balanced_mw as das_mw,  -- The same for a path, whose schedule no bilateral or capacity limit changes.
        rts_mw, day_ahead_source, schedule_source,
        {{ path_ends('rt') }}
    from paths
    inner join {{ ref('resource_intervals') }} as sink using (operating_day, resource_id)
    left join {{ ref('stg_real_time_prices') }} as origin using (operating_day, ptid, interval_end)
    where rts_mw is distinct from balanced_mw
)

select * from day_ahead  -- noqa: AM07
union all by name
select * from real_time
