-- MST 4.4.2.5 and 4.4.2.6: a requested reduction first fills what was scheduled day-ahead, of any service.
with hours as (
    select operating_day, resource_id, hour_beginning, ptid, request, request_source
    from {{ ref('resource_hours') }}
    where kind = 'special_case'
),

ancillary as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        source as ancillary_schedule_source,
        coalesce(spinning_mw, 0) + coalesce(non_synchronized_mw, 0) + coalesce(thirty_minute_mw, 0)
        + coalesce(regulation_mw, 0) as ancillary_mw
    from {{ source('raw', 'day_ahead_ancillary_schedules') }}
),

intervals as (
    select * from {{ ref('resource_intervals') }}
    where kind = 'special_case'
)

select
    intervals.*,
    ptid,
    request,
    request_source,
    ancillary_schedule_source,
    if(request is null, 0, coalesce(ancillary_mw, 0))::decimal(14, 4) as converted_mw,
    {{ lesser('actual_mw', 'balanced_mw + converted_mw') }} as settled_mw,
    if(request is null, 0, actual_mw - settled_mw)::decimal(14, 4) as remaining_mw
from intervals
inner join hours using (operating_day, resource_id, hour_beginning)
left join ancillary using (operating_day, resource_id, hour_beginning)
