{{ config(materialized='by_day') }}

-- The loads that a baseline rests on. Which days and minutes these are is an assumption.
with dispatched as (
    select operating_day, resource_id, interval_start, interval_end, baseline_adjustment_share
    from {{ ref('der_intervals') }}
    where needs_baseline
),

calendar as (
    select * from {{ source('raw', 'calendar') }}
),

adjustment_minutes as (
    select unnest([60, 55, 50]) as minutes_before
),

three_weeks as (
    select unnest(range(22)::integer[]) as days_back
),

-- A dispatch is new only after a free hour; else its adjustment would be measured on reduced load.
starts as (
    select
        *,
        time_bucket(to_minutes(5), interval_start) as slot_start,
        coalesce(lag(interval_end) over in_order <= slot_start - to_minutes(60), true) as is_new
    from dispatched
    window in_order as (partition by operating_day, resource_id order by interval_end)
),

dispatches as (
    select *, max(if(is_new, slot_start, null)) over in_order as dispatch_start
    from starts
    window in_order as (partition by operating_day, resource_id order by interval_end)
),

spans as (
    select
        operating_day, resource_id, dispatch_start, baseline_adjustment_share, interval_start, interval_end,
        false as is_before_dispatch
    from dispatches
    union all
    select
        operating_day, resource_id, dispatch_start, baseline_adjustment_share,
        dispatch_start - to_minutes(minutes_before) as interval_start,
        dispatch_start - to_minutes(minutes_before - 5) as interval_end,
        true as is_before_dispatch
    from dispatches
    cross join adjustment_minutes
    where is_new
),

on_the_clock as (
    select
        *,
        timezone('America/New_York', interval_start)::date as span_day,
        hour(timezone('America/New_York', interval_start)) as clock_hour,
        epoch_ms(interval_start) // 1000 % 3600 as seconds_into_hour,
        seconds_between(interval_start, interval_end) as seconds,
        isodow(span_day) > 5 as is_weekend
    from spans
),

-- The day itself, then the ten weekdays before a weekday, or the three like days before a Saturday or Sunday.
sample_days as (
    select
        on_the_clock.*,
        calendar.operating_day as sample_day,
        sample_day < span_day as is_history,
        -- Where the clocks changed, the first 01:00 hour is taken, and stands in for a missing 02:00.
        if(clock_hour < 2, 0, seconds_between(day_start, day_end) - 86400) as clock_change_seconds,
        if(
            is_history,
            day_start + to_seconds(clock_hour * 3600 + clock_change_seconds + seconds_into_hour),
            interval_start
        ) as sample_start,
        sample_start + to_seconds(seconds) as sample_end,
        epoch_ms(sample_start) // 3600000 as hour_number
    from on_the_clock
    cross join three_weeks
    inner join calendar on span_day - days_back = calendar.operating_day
    where if(is_weekend, days_back % 7 = 0, days_back <= 14 and isodow(calendar.operating_day) <= 5)
),

loads as (
    select
        * exclude (operating_day),
        unnest(range(epoch_ms(starts_at) // 3600000, (epoch_ms(ends_at) - 1) // 3600000 + 1)) as hour_number
    from {{ source('raw', 'der_loads') }}
),

overlaps_of_loads as (
    select
        sample_days.*,
        loads.source,
        -- On an earlier day, what was then reduced on dispatch is added back.
        mw::decimal(14, 4) + if(sample_day < operating_day, dispatched_reduction_mw::decimal(14, 4), 0) as whole_mw,
        if(mw is null, 0, seconds_between(greatest(starts_at, sample_start), least(ends_at, sample_end)))
            as shared_seconds
    from sample_days
    left join loads
        on
            sample_days.resource_id = loads.resource_id and sample_days.hour_number = loads.hour_number
            and sample_start < ends_at and sample_end > starts_at
)

select
    operating_day,
    resource_id,
    dispatch_start,
    baseline_adjustment_share,
    interval_end,
    is_before_dispatch,
    is_weekend,
    is_history,
    sample_day,
    sample_start,
    sum(shared_seconds) = seconds as is_covered,
    if(
        is_covered and count(whole_mw) = count(*),
        divide_to_4_places(sum(whole_mw * shared_seconds::decimal(20, 0)), seconds),
        null
    ) as load_mw,
    min(source) as load_source
from overlaps_of_loads
group by
    operating_day, resource_id, dispatch_start, baseline_adjustment_share, interval_end, is_before_dispatch,
    is_weekend, is_history, sample_day, sample_start, seconds
