-- One row for each resource and hour: what it withdrew as a load or an export, unrounded and never below zero.
-- MST 4.1.6 says who must take Transmission Service; the MWh are an assumption.
{% set carried = 'operating_day, hour_beginning, seconds, customer_id, resource_id, '
    ~ 'is_estimate, revenue_meter_source' %}
with exporting_paths as (
    select operating_day, resource_id from {{ ref('external_paths') }}
    where is_export
),

intervals as (
    select
        {{ carried }}, kind,
        if(kind = 'load', actual_mw, rts_mw) as withdrawn_mw,
        if(kind = 'load', meter_source, schedule_source) as volume_source
    from {{ ref('resource_intervals') }}
    where kind in ('load', 'export')
    union all
    -- Host load is its LSE's load.
    select {{ carried }}, 'load' as kind, -actual_mw as withdrawn_mw, meter_source as volume_source
    from {{ ref('host_load_intervals') }}
    union all
    -- A bilateral export has no meter, and no schedule but its path's.
    select
        {{ carried }}, 'export' as kind, rts_mw as withdrawn_mw,
        coalesce(schedule_source, day_ahead_source) as volume_source
    from {{ ref('resource_intervals') }}
    semi join exporting_paths using (operating_day, resource_id)
    where kind = 'transmission'
),

hours as (
    select
        operating_day,
        hour_beginning,
        customer_id,
        resource_id,
        kind,
        sum(withdrawn_mw * seconds::decimal(20, 0)) as withdrawn_mw_seconds,
        bool_or(is_estimate) as is_estimate,
        {{ first_source('volume_source') }} as volume_source,
        min(revenue_meter_source) as revenue_meter_source
    from intervals
    group by operating_day, hour_beginning, customer_id, resource_id, kind
)

select * replace ({{ greater('withdrawn_mw_seconds', 0) }} as withdrawn_mw_seconds)
from hours
