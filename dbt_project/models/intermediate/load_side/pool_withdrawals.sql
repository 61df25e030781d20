-- One row for each pool, period and resource that would share it.
with zones as (
    select operating_day, resource_id, zone from {{ ref('stg_resources') }}
)

select
    operating_day,
    pool,
    if(is_zonal, zone, null) as pool_zone,
    period_start,
    customer_id,
    resource_id,
    sum(withdrawn_mw_seconds) as withdrawn_mw_seconds,
    bool_or(is_estimate) as is_estimate,
    {{ first_source('volume_source') }} as volume_source,
    min(revenue_meter_source) as revenue_meter_source
from {{ ref('withdrawal_hours') }}
inner join zones using (operating_day, resource_id)
inner join {{ ref('pool_periods') }} using (operating_day, hour_beginning)
where list_contains(sharing_kinds, kind)
group by operating_day, pool, pool_zone, period_start, customer_id, resource_id
