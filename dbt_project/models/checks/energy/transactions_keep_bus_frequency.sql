-- MST 4.4.4. Assumption: a variably scheduled bus changes on the quarter hour, as RTC does.
with transactions as (
    select operating_day, resource_id, name, is_variably_scheduled, if(is_variably_scheduled, 900, 3600) as step_seconds
    from {{ ref('stg_resources') }}
    inner join {{ ref('proxy_buses') }} using (ptid)
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where kind in ('import', 'export') and has_proxy_bus_table
),

changing_steps as (
    select
        operating_day,
        resource_id,
        name,
        is_variably_scheduled,
        hour_beginning,
        seconds_between(hour_beginning, interval_start) // step_seconds as step,
        max(schedule_source) as source
    from {{ ref('resource_intervals') }}
    inner join transactions using (operating_day, resource_id)
    -- An RTD interval that straddles two steps holds their mean, which is no schedule.
    where kind in ('import', 'export') and seconds_between(hour_beginning, interval_end) <= (step + 1) * step_seconds
    group by all
    having min(rts_mw) <> max(rts_mw)
)

select
    operating_day,
    'warning' as severity,
    min(source) as source,
    'mw' as column_name,
    resource_id || '''s schedule changes within ' || if(is_variably_scheduled, 'a quarter hour', 'the hour')
    || ', first in the hour beginning ' || eastern(min(hour_beginning)) || ', but ' || name || ' is scheduled '
    || if(is_variably_scheduled, 'every 15 minutes', 'hourly') || ' (4.4.4). Unless it was curtailed, check the rows.'
        as message
from changing_steps
group by operating_day, resource_id, name, is_variably_scheduled
