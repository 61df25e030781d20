-- One row for each span that a baseline rests on, and each day on which it is read.
-- Which days and minutes these are is an assumption.
with dispatched as (
    select operating_day, resource_id, interval_start, interval_end, baseline_adjustment_share
    from {{ ref('der_intervals') }}
    where needs_baseline
),

calendar as (
    select *, isodow(operating_day) <= 5 and not {{ is_nerc_holiday('operating_day') }} as is_working_day
    from {{ source('raw', 'calendar') }}
),

three_weeks as (
    select unnest(range(22))::integer as days_back
),

adjustment_minutes as (
    select unnest([60, 55, 50]) as minutes_before
),

-- The day itself, then the ten working days before a working day, or else three like days: Saturdays before a
-- Saturday, and Sundays before a Sunday or a holiday.
like_days as (
    select
        today.operating_day as span_day,
        not today.is_working_day as is_weekend,
        earlier.operating_day as sample_day,
        earlier.day_start,
        earlier.day_end
    from calendar as today
    cross join three_weeks
    inner join calendar as earlier on earlier.operating_day = today.operating_day - days_back
    where
        case
            when earlier.operating_day = today.operating_day then true
            when today.is_working_day then earlier.is_working_day
            else isodow(earlier.operating_day) = if(isodow(today.operating_day) = 6, 6, 7)
        end
    qualify row_number() over (partition by span_day order by sample_day desc) <= if(is_weekend, 4, 11)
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
        seconds_between(interval_start, interval_end) as seconds
    from spans
)

select
    on_the_clock.*,
    sample_day,
    is_weekend,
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
inner join like_days using (span_day)
