-- One row for each resource and day of a month, under that month's last day: who held it then, and where it was.
select
    operating_day,
    held_day,
    resource_id,
    customer_id,
    kind,
    coalesce(resources.zone, at_ptid.zone) as zone,
    is_disputed,
    source as resource_source
from {{ source('raw', 'month_resources') }} as resources
left join {{ ref('locations') }} as at_ptid using (ptid)
