with events as (
    select * from {{ source('raw', 'events') }}
),

intervals as (
    select * from {{ source('raw', 'intervals') }}
),

resources as (
    select * from {{ ref('stg_resources') }}
),

rulebooks as (
    select * from {{ source('raw', 'rulebooks') }}
),

event_intervals as (
    select operating_day, hour_beginning, interval_end, event, zone, resource_id, source
    from events
    inner join intervals using (operating_day)
    where
        case
            -- A bid mode holds for every hour that it touches.
            when event = 'flexible_bid'
                then starts_at < hour_beginning + to_seconds(3600) and ends_at > hour_beginning
            else interval_end > starts_at and interval_end <= ends_at
        end
),

covered as (
    select operating_day, resource_id, hour_beginning, interval_end, event, source, true as is_named
    from event_intervals
    where resource_id is not null
    union all
    select operating_day, resources.resource_id, hour_beginning, interval_end, event, source, false as is_named
    from event_intervals
    inner join resources using (operating_day)
    where
        event_intervals.resource_id is null and (event_intervals.zone is null or event_intervals.zone = resources.zone)
),

ancillary_schedules as (
    select *
    from {{ source('raw', 'day_ahead_ancillary_schedules') }}
    inner join intervals using (operating_day, hour_beginning)
    union all by name
    select *
    from {{ source('raw', 'real_time_ancillary_schedules') }}
    inner join intervals using (operating_day, interval_end)
),

activations as (
    select * from events
    where event = 'reserve_activation'
),

reserve_hours as (
    select distinct operating_day, resource_id, hour_beginning
    from ancillary_schedules
    semi join activations using (operating_day)
    where greatest(spinning_mw, non_synchronized_mw, thirty_minute_mw) > 0
),

-- 4.6.3: an activation is for those who provide reserves, which is any that it names or that has some that hour.
applying as (
    select covered.* exclude (hour_beginning)
    from covered
    left join reserve_hours using (operating_day, resource_id, hour_beginning)
    where event <> 'reserve_activation' or is_named or reserve_hours.resource_id is not null
),

-- 4.18 (2001): an exemption lapses while reserves or regulation are scheduled.
reserve_schedules as (
    select operating_day, resource_id, interval_end, 'reserve_schedule' as event, source, true as is_named
    from ancillary_schedules
    inner join rulebooks using (operating_day)
    where
        exemption_lapses_with_reserves
        and greatest(spinning_mw, non_synchronized_mw, thirty_minute_mw, regulation_mw) > 0
),

classified as (
    select
        everything.*,
        event in ('large_reserve_pickup', 'max_gen_pickup', 'to_reserve_pickup')
        or (event = 'small_reserve_pickup' and counts_small_pickups) as is_pickup
    from (
        select * from applying
        union all
        select * from reserve_schedules
    ) as everything
    inner join rulebooks using (operating_day)
)

select
    operating_day,
    resource_id,
    interval_end,
    array_to_string(list_sort(list_distinct(list(event))), ', ') as events,
    bool_or(is_pickup) as in_pickup,
    bool_or(is_pickup and is_named) as is_named_in_pickup,
    min(source) + count(distinct source) - 1 as event_source
from classified
group by operating_day, resource_id, interval_end
