-- MST 4.1.4 (4.4 of 2001). Base points are no transactions, so in real time only trades are looked at.
with resources as (
    select
        operating_day,
        resource_id,
        kind,
        kind in ('import', 'export', 'hub_poi', 'hub_pow') as is_trade,
        if(kind = 'storage' or is_aggregation, minimum_storage_schedule_mw, minimum_schedule_mw) as minimum_mw,
        if(is_trade, trade_increment_mw, schedule_increment_mw) as increment_mw,
        trade_increment_mw
    from {{ ref('stg_resources') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
),

trades as (
    select * from resources
    where is_trade
),

real_time_trades as (
    select operating_day, resource_id, hour_beginning, mw, min(source) as source
    from {{ source('raw', 'real_time_schedules') }}
    semi join trades using (operating_day, resource_id)
    inner join {{ source('raw', 'intervals') }} using (operating_day, interval_end)
    group by all
    -- A value seen once may be the mean of two schedules that an RTD interval straddles.
    having count(*) > 1
),

schedules as (
    select operating_day, resource_id, hour_beginning, mw, source, 'day-ahead' as what
    from {{ source('raw', 'day_ahead_schedules') }}
    union all
    select *, 'real-time' as what from real_time_trades
    union all
    select operating_day, resource_id, starts_at as hour_beginning, mw, source, 'bilateral' as what
    from {{ source('raw', 'bilateral_schedules') }}
    {% for product in ['spinning', 'non_synchronized', 'thirty_minute'] %}
        union all
        select operating_day, resource_id, hour_beginning, {{ product }}_mw as mw, source, 'reserve' as what
        from {{ source('raw', 'day_ahead_ancillary_schedules') }}
    {% endfor %}
),

faults as (
    select
        *,
        abs(mw) < minimum_mw as is_too_small,
        if(what = 'bilateral', trade_increment_mw, increment_mw) as step_mw
    from schedules
    inner join resources using (operating_day, resource_id)
    where mw <> 0 and (is_too_small or (abs(mw) > minimum_mw and mw % nullif(step_mw, 0) <> 0))
),

first_faults as (
    select operating_day, resource_id, count(*) as schedules, arg_min(faults, (hour_beginning, source)) as fault
    from faults
    group by operating_day, resource_id
)

select
    operating_day,
    'warning' as severity,
    fault.source,
    resource_id || '''s ' || fault.what || ' schedule of ' || {{ plain('fault.mw') }} || ' MW at '
    || eastern(fault.hour_beginning) || if(
        fault.is_too_small,
        ' is below the minimum of ' || {{ plain('fault.minimum_mw') }},
        ' is not in steps of ' || {{ plain('fault.step_mw') }}
    ) || ' MW' || if(schedules > 1, ', and ' || (schedules - 1) || ' more that day are out of line', '')
    || '. It is settled as given; check it against the ISO''s.' as message
from first_faults
