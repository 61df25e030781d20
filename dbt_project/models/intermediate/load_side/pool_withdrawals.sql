-- One row for each pool, zone, period, customer and resource that would share it, and another for a pool's monthly
-- cost, on the last day of a month that is settled whole.
with zones as (
    select operating_day, resource_id, zone from {{ ref('stg_resources') }}
),

hours as (
    select *, if(is_zonal, zone, null) as pool_zone
    from {{ ref('withdrawal_hours') }}
    inner join zones using (operating_day, resource_id)
    inner join {{ ref('pool_periods') }} using (operating_day, hour_beginning)
    where list_contains(sharing_kinds, kind)
),

months as (
    select ends.*
    from ({{ month_ends() }}) as ends
    inner join {{ source('raw', 'days') }} using (operating_day)
    where needs_from = first_day
),

shared as (
    select *, false as is_monthly from hours
    union all
    select
        hours.* replace (months.operating_day as operating_day, months.hour_beginning as period_start),
        true as is_monthly
    from months
    inner join hours on months.operating_day = last_day(hours.operating_day)
    where monthly_charge is not null
)

select
    operating_day,
    pool,
    pool_zone,
    period_start,
    is_monthly,
    customer_id,
    resource_id,
    sum(withdrawn_mw_seconds) as withdrawn_mw_seconds,
    bool_or(is_estimate) as is_estimate,
    {{ first_source('volume_source') }} as volume_source,
    min(revenue_meter_source) as revenue_meter_source
from shared
group by operating_day, pool, pool_zone, period_start, is_monthly, customer_id, resource_id
