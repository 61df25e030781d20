-- One row for each rated charge, resource and hour, on days that have a rate for that charge anywhere.
with rates as (
    select * from {{ source('raw', 'load_rates') }}
),

withdrawals as (
    select
        * exclude (kind, withdrawn_mw_seconds),
        withdrawn_mw_seconds as rated_mw_seconds,
        unnest(['SCHEDULE_1_WITHDRAWAL', 'LOAD_VOLTAGE_SUPPORT', 'NTAC', 'TSC']) as charge_code
    from {{ ref('withdrawal_hours') }}
),

injection_days as (
    select operating_day from rates
    where charge_code = 'SCHEDULE_1_INJECTION'
),

-- What a supplier withdraws in one interval does not offset what it injects in another.
injections as (
    select
        operating_day,
        hour_beginning,
        customer_id,
        resource_id,
        'SCHEDULE_1_INJECTION' as charge_code,
        sum(if(kind = 'import', rts_mw, actual_mw + coalesce(withdrawal_mw, 0)) * seconds::decimal(20, 0))
            as rated_mw_seconds,
        bool_or(is_estimate) as is_estimate,
        {{ first_source("if(kind = 'import', schedule_source, meter_source)") }} as volume_source,
        min(revenue_meter_source) as revenue_meter_source
    from {{ ref('resource_intervals') }}
    semi join injection_days using (operating_day)
    where {{ is_supplier() }} or kind = 'import'
    group by operating_day, hour_beginning, customer_id, resource_id
),

virtuals as (
    select
        operating_day, hour_beginning, customer_id, resource_id, 'SCHEDULE_1_VIRTUAL' as charge_code,
        das_mw * 3600 as rated_mw_seconds, day_ahead_source as volume_source
    from {{ ref('resource_hours') }}
    where kind in ('virtual_supply', 'virtual_load')
),

volumes as (
    select * from withdrawals
    union all by name
    select * from injections
    union all by name
    select * from virtuals
),

by_charge as (
    select
        operating_day,
        charge_code,
        max(if(zone is null, usd_per_mwh, null)) as general_usd_per_mwh,
        max(if(zone is null, source, null)) as general_source,
        count(zone) > 0 as has_zonal_rates
    from rates
    group by operating_day, charge_code
),

resources as (
    select operating_day, resource_id, kind, zone, resource_source from {{ ref('stg_resources') }}
)

select
    volumes.*,
    kind,
    zone,
    resource_source,
    has_zonal_rates,
    zonal.source is not null as is_zonal_rate,
    coalesce(zonal.usd_per_mwh, general_usd_per_mwh) as rate_usd_per_mwh,
    coalesce(zonal.source, general_source) as rate_source
from volumes
inner join by_charge using (operating_day, charge_code)
inner join resources using (operating_day, resource_id)
left join rates as zonal using (operating_day, charge_code, zone)
where rated_mw_seconds <> 0
