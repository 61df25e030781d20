select
    operating_day,
    'error' as severity,
    source,
    'completed_hours' as column_name,
    resource_id || '''s aborted start needs start_up_hours above 0, and completed_hours no more than that. Correct it.'
        as message
from {{ source('raw', 'aborted_starts') }}
where start_up_hours < 0.000001 or completed_hours > start_up_hours
union all
select
    operating_day,
    'error' as severity,
    source,
    null as column_name,
    resource_id || '''s day-ahead commitment covers part of an hour. Give whole hours.' as message
from {{ source('raw', 'commitments') }}
where market = 'day_ahead' and (epoch_ms(starts_at) % 3600000 <> 0 or epoch_ms(ends_at) % 3600000 <> 0)
