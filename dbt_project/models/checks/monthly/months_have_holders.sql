with monthly as (
    select last_day(operating_day) as operating_day, resource_id from {{ source('raw', 'voltage_support') }}
    union distinct
    select operating_day, resource_id from {{ source('raw', 'storm_watch_shares') }}
    union distinct
    select operating_day, resource_id from {{ source('raw', 'alternate_fuel_agreements') }}
)

select
    operating_day,
    'error' as severity,
    min(resource_source) as source,
    'resource_id' as column_name,
    resource_id || ' has registrations that disagree on ' || min(held_day) || ', and its monthly charges go to '
    || 'whoever held it on each day. Make their valid_from and valid_to not overlap.' as message
from {{ ref('month_holders') }}
semi join monthly using (operating_day, resource_id)
where is_disputed and held_day < operating_day
group by operating_day, resource_id
