with costs as (
    select operating_day, resource_id, start_usd, source as cost_source from {{ source('raw', 'running_costs') }}
    where start_usd is not null
),

meters as (
    select * from {{ ref('metered_intervals') }}
),

midnights as (
    select days.operating_day, resource_id, metered_mw as midnight_mw
    from {{ source('raw', 'days') }} as days
    inner join {{ source('raw', 'calendar') }} as calendar on day_before = calendar.operating_day
    inner join meters on day_before = meters.operating_day and day_end = interval_end
),

steps as (
    select
        *,
        lag(metered_mw, 1, midnight_mw) over (partition by operating_day, resource_id order by interval_end)
            as previous_mw
    from meters
    inner join costs using (operating_day, resource_id)
    left join midnights using (operating_day, resource_id)
)

select * exclude (midnight_mw)
from steps
where metered_mw > 0 and coalesce(previous_mw, 0) = 0
