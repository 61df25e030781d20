-- No message names its day, so a run shows each once.
with bidders as (
    select operating_day, resource_id from {{ source('raw', 'day_ahead_bids') }}
    union distinct
    select operating_day, resource_id from {{ source('raw', 'real_time_bids') }}
),

-- A Special Case Resource has a guarantee only on a day when it may have been called.
requests as (
    select operating_day as request_day, resource_id as named from {{ source('raw', 'events') }}
    where event = 'special_case_request'
),

without_bids as (
    select operating_day, list(resource_id order by resource_id) as names
    from {{ source('raw', 'resources') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    anti join bidders using (operating_day, resource_id)
    where
        {{ is_supplier() }}
        or (
            kind = 'special_case'
            and exists (
                select 1 from requests
                where request_day = operating_day and coalesce(named, resource_id) = resource_id
            )
        )
        or (kind = 'import' and has_import_guarantees)
        or (kind = 'demand_reduction' and has_demand_reduction_programme)
    group by operating_day
)

select
    operating_day,
    'warning' as severity,
    'Make-whole payments were not computed'
    || case
        when operating_day not in (select operating_day from bidders) then ', as there are no bids'
        else ' for ' || {{ some_of('names') }} || ', for want of bids'
    end
    || '. They may not be zero. Add day_ahead_bids and real_time_bids to settle them.' as message
from without_bids
