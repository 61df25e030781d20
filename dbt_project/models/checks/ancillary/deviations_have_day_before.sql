-- The day before can only lower a limit, so only those are named who were charged early in the day.
select
    operating_day,
    'warning' as severity,
    {{ without_day_before("'the base point had been steady at midnight, which can raise a deviation charge'") }}
        as message
from {{ ref('persistent_deviations') }}
anti join {{ source('raw', 'new_resources') }} using (operating_day, resource_id)
where may_lag_further and exact_amount <> 0
group by operating_day
