{% set inputs = [
    'day_ahead_ancillary_prices', 'real_time_ancillary_prices', 'day_ahead_ancillary_schedules',
    'real_time_ancillary_schedules', 'regulation_performance', 'limited_storage', 'lost_opportunity',
    'voltage_support', 'black_start'
] %}
with resources as (
    select * from {{ ref('stg_resources') }}
),

rulebooks as (
    select * from {{ source('raw', 'rulebooks') }}
),

days_with_inputs as (
    {% for name in inputs %}
        {{ 'union distinct' if not loop.first }}
        select operating_day from {{ source('raw', name) }}
    {% endfor %}
),

real_time as (
    select * from {{ source('raw', 'real_time_ancillary_schedules') }}
),

regulated_spans as (
    select distinct performance.source, operating_day
    from {{ source('raw', 'regulation_performance') }} as performance
    inner join real_time using (operating_day, resource_id)
    where regulation_mw > 0 and interval_end > starts_at and interval_end <= ends_at
),

restricted as (
    select
        held_back.*,
        pays_lost_opportunity,
        rulebook,
        coalesce(real_time.spinning_mw > 0, false) as is_spinning
    from {{ source('raw', 'lost_opportunity') }} as held_back
    inner join rulebooks using (operating_day)
    left join real_time using (operating_day, resource_id, interval_end)
    where reduction_mw > 0
)

select
    operating_day,
    'warning' as severity,
    null::bigint as source,
    'persistent under-generation and over-withdrawal were not assessed. Add both of NYISO''s '
    || strftime(operating_day, '%Y%m%ddamasp.csv and %Y%m%drtasp.csv.') as message
from rulebooks
where
    (has_undergeneration_charge or has_overwithdrawal_charge)
    and operating_day in (select operating_day from days_with_inputs)
    and operating_day in (
        select operating_day from resources
        where {{ is_supplier() }}
    )
    and operating_day not in ({{ days_with_ancillary_prices() }})

union all

select
    operating_day,
    'warning' as severity,
    min(source) as source,
    resource_id || ' has movement_mw but no real-time regulation schedule from ' || eastern(min(starts_at))
    || ', so that movement is not paid. Add the schedule, or remove the movement.' as message
from {{ source('raw', 'regulation_performance') }}
anti join regulated_spans using (operating_day, source)
where movement_mw > 0
group by operating_day, resource_id

union all

select
    operating_day,
    'warning' as severity,
    min(source) as source,
    rulebook || ' has no lost opportunity payment, so these rows were not used.' as message
from restricted
where not pays_lost_opportunity
group by operating_day, rulebook

union all

select
    operating_day,
    'error' as severity,
    min(source) as source,
    resource_id || ' has a lost opportunity in ' || {{ which_intervals() }} || if(
        is_complete,
        ', but no spinning_mw in real_time_ancillary_schedules. Add the schedule, or remove the row.',
        ', but for only a part of it. Give whole intervals.'
    ) as message
from restricted
where pays_lost_opportunity and not (is_spinning and is_complete)
group by operating_day, resource_id, is_complete
