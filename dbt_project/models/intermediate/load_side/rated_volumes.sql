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

charging as (
    select *, unnest(['NTAC', 'TSC']) as charge_code from {{ ref('charging_hours') }}
),

injection_days as (
    select operating_day from rates
    where charge_code = 'SCHEDULE_1_INJECTION'
),

injections as (
    select *, 'SCHEDULE_1_INJECTION' as charge_code from {{ ref('injection_hours') }}
    semi join injection_days using (operating_day)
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
    select * from charging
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
    select operating_day, resource_id, kind, zone, source_zone, resource_source
    from {{ ref('stg_resources') }}
    left join {{ ref('external_paths') }} using (operating_day, resource_id)
),

-- A path injects at its source, and withdraws at its sink.
located as (
    select
        volumes.*,
        kind,
        if(kind = 'transmission' and charge_code = 'SCHEDULE_1_INJECTION', source_zone, zone) as zone,
        resource_source
    from volumes
    inner join resources using (operating_day, resource_id)
)

select
    located.*,
    has_zonal_rates,
    zonal.source is not null as is_zonal_rate,
    coalesce(zonal.usd_per_mwh, general_usd_per_mwh) as rate_usd_per_mwh,
    coalesce(zonal.source, general_source) as rate_source
from located
inner join by_charge using (operating_day, charge_code)
left join rates as zonal using (operating_day, charge_code, zone)
where rated_mw_seconds <> 0
