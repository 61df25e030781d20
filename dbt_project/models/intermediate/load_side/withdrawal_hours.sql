-- One row for each load or export and hour: what it withdrew, unrounded and never below zero. An assumption.
with hours as (
    select
        operating_day,
        hour_beginning,
        customer_id,
        resource_id,
        kind,
        sum(if(kind = 'load', actual_mw, rts_mw) * seconds::decimal(20, 0)) as withdrawn_mw_seconds,
        bool_or(is_estimate) as is_estimate,
        {{ first_source("if(kind = 'load', meter_source, schedule_source)") }} as volume_source,
        min(revenue_meter_source) as revenue_meter_source
    from {{ ref('resource_intervals') }}
    where kind in ('load', 'export')
    group by operating_day, hour_beginning, customer_id, resource_id, kind
)

select * replace ({{ greater('withdrawn_mw_seconds', 0) }} as withdrawn_mw_seconds)
from hours
