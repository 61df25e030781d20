-- One row for each pool and hour: the period in which that hour's cost is shared.
select
    operating_day,
    pool,
    hour_beginning,
    period = 'day' as is_daily,
    if(is_daily, day_start, hour_beginning) as period_start,
    if(is_daily, day_end, hour_end) as period_end,
    string_split(shared_by, ' ') as sharing_kinds,
    is_zonal,
    monthly_charge
from {{ ref('pools') }}
cross join {{ source('raw', 'hours') }}
inner join {{ source('raw', 'calendar') }} using (operating_day)
