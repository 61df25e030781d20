-- One row for each supplier and RTD interval, and for each interval of the last hours of the day before, with the
-- targets that its under-generation and over-withdrawal limits follow, in hundred-millionths of a MW.
-- With the usual lag, about a billionth of what came before those hours would be left by midnight.
{% set hours_before = 6 %}

with limits as (
    select operating_day, resource_id, uol_mw, lol_mw from {{ ref('stg_resources') }}
),

intervals as (
    select operating_day, resource_id, interval_end, seconds, rts_mw, uol_mw, lol_mw
    from {{ ref('resource_intervals') }}
    inner join limits using (operating_day, resource_id)
    where {{ is_supplier() }}
),

both_days as (
    select *, false as is_day_before from intervals
    union all
    select intervals.* replace (days.operating_day as operating_day), true as is_day_before
    from intervals
    inner join {{ source('raw', 'days') }} as days on intervals.operating_day = days.day_before
    inner join {{ source('raw', 'calendar') }} as calendar on days.operating_day = calendar.operating_day
    where interval_end > day_start - to_seconds({{ hours_before * 3600 }})
),

parameters as (
    select
        operating_day,
        {{ ten_thousandths('undergeneration_tolerance') }} as output_tolerance,
        {{ ten_thousandths('overwithdrawal_tolerance') }} as withdrawal_tolerance,
        (undergeneration_lag_seconds * 10000)::bigint as lag_ticks
    from {{ source('raw', 'rulebooks') }}
),

base_points as (
    select *, {{ ten_thousandths('rts_mw') }} * 10000 as base_point from both_days
)

select
    operating_day,
    resource_id,
    interval_end,
    seconds,
    is_day_before,
    if(base_point <= 0, 0, base_point - output_tolerance * {{ ten_thousandths('uol_mw') }}) as output_target,
    {{ lesser('base_point', '0') }} - withdrawal_tolerance * {{ ten_thousandths('abs(lol_mw)') }} as withdrawal_target,
    lag_ticks
from base_points
inner join parameters using (operating_day)
