-- One row for each Demand Reduction and scheduled hour. The day's initiation cost falls on the first hour that
-- begins a curtailment, and one that runs on from the day before was begun then.
with scheduled as (
    select operating_day, resource_id, hour_beginning
    from {{ source('raw', 'day_ahead_schedules') }}
    inner join {{ source('raw', 'resources') }} using (operating_day, resource_id)
    where kind = 'demand_reduction' and mw > 0
),

hours_after as (
    select resource_id, hour_beginning + to_seconds(3600) as hour_beginning, operating_day as earlier_day
    from scheduled
),

beginnings as (
    select *, coalesce(earlier_day not in (operating_day, coalesce(day_before, operating_day)), true) as begins
    from scheduled
    inner join {{ source('raw', 'days') }} using (operating_day)
    inner join {{ source('raw', 'calendar') }} using (operating_day)
    left join hours_after using (resource_id, hour_beginning)
)

select
    operating_day,
    resource_id,
    hour_beginning,
    begins and hour_beginning = min(hour_beginning) over (partition by operating_day, resource_id, begins)
        as bears_initiation,
    hour_beginning = day_start and day_before is null as may_have_begun_before
from beginnings
