-- One row for each resource and hour: what it injected or imported, to the market or under a bilateral. An assumption.
with intervals as (
    select * from {{ ref('resource_intervals') }}
),

-- What a supplier withdraws in one interval does not offset what it injects in another.
delivered as (
    select
        operating_day,
        hour_beginning,
        customer_id,
        resource_id,
        if(kind = 'import', rts_mw, actual_mw + coalesce(withdrawal_mw, 0)) * seconds::decimal(20, 0) as mw_seconds,
        is_estimate,
        if(kind = 'import', schedule_source, meter_source) as volume_source,
        revenue_meter_source
    from intervals
    where {{ is_supplier() }} or kind = 'import'
),

-- A supplier's meter has its bilaterals in it, but an import's schedule does not.
bilateral_imports as (
    select
        operating_day, starts_at as hour_beginning, customer_id, resource_id, ptid as source_ptid,
        mw::decimal(14, 4) * 3600::decimal(20, 0) as mw_seconds, source as volume_source
    from {{ source('raw', 'bilateral_schedules') }}
    inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
    where kind = 'import'
),

listed as (
    select
        operating_day, hour_beginning, source_ptid, sum(mw_seconds) as listed_mw_seconds,
        list(customer_id) as importers
    from bilateral_imports
    group by operating_day, hour_beginning, source_ptid
),

paths as (
    select
        operating_day, hour_beginning, customer_id, resource_id, source_ptid,
        sum(rts_mw * seconds::decimal(20, 0)) as path_mw_seconds,
        {{ first_source('coalesce(schedule_source, day_ahead_source)') }} as volume_source
    from intervals
    inner join {{ ref('external_paths') }} using (operating_day, resource_id)
    where kind = 'transmission' and is_import
    group by operating_day, hour_beginning, customer_id, resource_id, source_ptid
),

-- One bilateral may be both an import's row and a path. So the paths from a bus count only beyond the rows there,
-- which are set against their own customers' paths first.
unlisted as (
    select
        operating_day, hour_beginning, customer_id, resource_id, volume_source,
        sum(path_mw_seconds) over (
            partition by operating_day, hour_beginning, source_ptid
            order by list_contains(importers, customer_id) desc, resource_id
        ) - coalesce(listed_mw_seconds, 0) as beyond_mw_seconds,
        least(path_mw_seconds, greatest(beyond_mw_seconds, 0)) as mw_seconds
    from paths
    left join listed using (operating_day, hour_beginning, source_ptid)
),

parts as (
    select * from delivered
    union all by name
    select * from bilateral_imports
    union all by name
    select * from unlisted
)

select
    operating_day,
    hour_beginning,
    customer_id,
    resource_id,
    sum(mw_seconds) as rated_mw_seconds,
    coalesce(bool_or(is_estimate), false) as is_estimate,
    {{ first_source('volume_source') }} as volume_source,
    min(revenue_meter_source) as revenue_meter_source
from parts
group by operating_day, hour_beginning, customer_id, resource_id
