with filled as (
    select operating_day, hour_beginning
    from {{ source('raw', 'intervals') }}
    group by all
    having sum(seconds) = 3600
),

needed as (
    select distinct operating_day, hour_beginning
    from {{ ref('resource_hours') }}
    where settles_in_real_time
    union distinct
    select operating_day, hour_beginning from {{ source('raw', 'unplaced_hours') }}
)

select
    operating_day,
    'error' as severity,
    'real-time prices are missing for ' || {{ which_hours() }} || '. Add NYISO''s whole '
    || strftime(operating_day, '%Y%m%d') || 'realtime_zone.csv (or _gen), or its monthly zip.' as message
from needed
anti join filled using (operating_day, hour_beginning)
group by operating_day
