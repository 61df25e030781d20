with zones as (
    select operating_day, resource_id, zone from {{ ref('stg_resources') }}
),

scheduled as (
    select
        *,
        coalesce(da_ancillary_source, rt_ancillary_source) as source,
        product = 'regulation' and rt_mw > 0 and pays_regulation_movement as needs_performance
    from {{ ref('ancillary_intervals') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    inner join zones using (operating_day, resource_id)
),

averaged as (
    select operating_day, resource_id from {{ source('raw', 'real_time_ancillary_schedules') }}
    where source % 1000 > 0
),

-- A mean over a number and a blank is blank, which beside a schedule would pass for "not scheduled".
part_blank as (
    select operating_day, resource_id, product, schedules.interval_end, schedules.source
    from ({{ by_product(source('raw', 'real_time_ancillary_schedules'), 'mw', 'given_mw') }}) as schedules
    semi join averaged using (operating_day, resource_id)
    window in_order as (partition by operating_day, resource_id, product order by interval_end)
    qualify
        given_mw is null and source % 1000 > 0
        and greatest(lag(given_mw) over in_order, lead(given_mw) over in_order) > 0
),

faults as (
    select
        operating_day,
        resource_id,
        interval_end,
        source,
        'has a day-ahead award but no real-time ' || product || '_mw' as fault,
        'Add it to real_time_ancillary_schedules; write 0 where nothing was scheduled.' as advice
    from scheduled
    where rt_mw is null
    union all
    select
        operating_day,
        resource_id,
        interval_end,
        source,
        'has several rows, some with a blank ' || product || '_mw,' as fault,
        'Write 0 where nothing was scheduled.' as advice
    from part_blank
    union all
    select
        operating_day,
        resource_id,
        interval_end,
        source,
        'has no day-ahead ancillary price' as fault,
        {{ ancillary_price_advice("'damasp'") }} as advice
    from scheduled
    where da_mw > 0 and da_price_usd_per_mwh is null
    union all
    select
        operating_day,
        resource_id,
        interval_end,
        source,
        'has no real-time ancillary price' as fault,
        {{ ancillary_price_advice("'rtasp'") }} as advice
    from scheduled
    where rt_price_usd_per_mwh is null and (balances_ancillary_services or needs_performance or rt_mw > da_mw)
    union all
    select
        operating_day,
        resource_id,
        interval_end,
        rt_ancillary_source as source,
        'is scheduled to regulate but has no performance_index' as fault,
        'Give regulation_performance one row for each RTD interval.' as advice
    from scheduled
    where needs_performance and performance_index is null
    union all
    select
        operating_day,
        resource_id,
        interval_end,
        performance_source as source,
        'has a movement_mw that spans more than one RTD interval,' as fault,
        'Movement is priced by interval: give each its own row.' as advice
    from scheduled
    where needs_performance and performance_index is not null and movement_mw is null
),

filled_hours as (
    select operating_day, hour_beginning
    from {{ source('raw', 'intervals') }}
    group by all
    having sum(seconds) = 3600
),

events as (
    select operating_day, resource_id, interval_end, event_source
    from {{ ref('resource_events') }}
    where {{ during('regulating') }}
),

regulation as (
    select * from scheduled
    where product = 'regulation'
),

-- Energy follows the event and capacity follows the schedule, so one of the two is wrong where they differ.
disagreements as (
    select
        operating_day,
        resource_id,
        interval_end,
        coalesce(event_source, source) as source,
        if(
            event_source is null,
            'is scheduled to regulate but has no regulating event, so its energy settles as if it did not,',
            'has a regulating event but no real-time regulation schedule, so it is paid for no capacity,'
        ) as fault
    from regulation
    full join events using (operating_day, resource_id, interval_end)
    inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
    where
        {{ is_supplier() }} and pickup_source is null
        and (event_source is not null) <> coalesce(rt_mw > 0, false)
        and operating_day in (select operating_day from scheduled)
)

select
    operating_day,
    'error' as severity,
    min(source) as source,
    resource_id || ' ' || fault || ' for '
    || if(count(distinct interval_end) = 1, 'the interval', count(distinct interval_end) || ' intervals, the first')
    || ' ending ' || eastern(min(interval_end)) || '. ' || advice as message
from faults
group by operating_day, resource_id, fault, advice

union all

select
    operating_day,
    'error' as severity,
    min(da_ancillary_source) as source,
    resource_id || ' has a day-ahead award in the hour beginning ' || eastern(min(hour_beginning))
    || ', which RTD intervals do not fill. Add NYISO''s whole ' || strftime(operating_day, '%Y%m%d')
    || 'realtime_zone.csv.' as message
from {{ ref('ancillary_hours') }}
anti join filled_hours using (operating_day, hour_beginning)
group by operating_day, resource_id

union all

select
    operating_day,
    'warning' as severity,
    min(source) as source,
    resource_id || ' ' || fault || ' in ' || {{ which_intervals() }}
    || '. Make events and real_time_ancillary_schedules agree.' as message
from disagreements
group by operating_day, resource_id, fault
