with charges as (
    select * exclude (source), source as rate_source from {{ source('raw', 'charges') }}
),

resources as (
    select operating_day, resource_id, customer_id, registered_kind, zone from {{ ref('stg_resources') }}
    where kind <> 'iso'
),

hours as (
    select * exclude (withdrawn_mw_seconds), 'withdrawal_mwh' as basis, withdrawn_mw_seconds as rated_mw_seconds
    from {{ ref('withdrawal_hours') }}
    union all by name
    select *, 'injection_mwh' as basis from {{ ref('injection_hours') }}
    union all by name
    select
        operating_day, hour_beginning, customer_id, resource_id, if(kind = 'tcc', 'tcc_mwh', 'virtual_mwh') as basis,
        das_mw::decimal(38, 4) * 3600 as rated_mw_seconds, day_ahead_source as volume_source
    from {{ ref('resource_hours') }}
    where kind in ('virtual_supply', 'virtual_load', 'tcc')
),

periods as (
    select operating_day, day_start as hour_beginning, 'day' as basis, day_start as interval_start, day_end
    from {{ source('raw', 'calendar') }}
    union all
    select operating_day, hour_beginning, 'month' as basis, month_start, month_end
    from ({{ month_ends() }}) as months
),

-- A day or a month is one unit, as 3600 MW-seconds are.
units as (
    select *, hour_beginning as interval_start, hour_beginning + to_hours(1) as interval_end from hours
    where rated_mw_seconds <> 0
    union all by name
    select periods.* exclude (day_end), day_end as interval_end, customer_id, resource_id, 3600 as rated_mw_seconds
    from periods
    inner join resources using (operating_day)
)

select
    units.* exclude (kind),
    charge_code,
    coalesce(book, 'iso') as book,
    counterparty,
    description,
    rate_usd,
    rate_source,
    charges.zone is not null and resources.zone is null as lacks_zone,
    {{ is_too_large('rate_usd', 'rated_mw_seconds') }} as is_too_large
from units
inner join resources using (operating_day, resource_id)
inner join charges using (operating_day, basis)
where
    coalesce(charges.customer_id = units.customer_id, true)
    and coalesce(charges.resource_id = units.resource_id, true)
    -- Host load is a load, and a path out of the state is an export, whatever their resources are.
    and (charges.kind is null or charges.kind = registered_kind or charges.kind = units.kind)
    -- A supplier is in some zone even where `resources` does not say which. A check refuses that.
    and (charges.zone is null or coalesce(charges.zone = resources.zone, {{ is_supplier('registered_kind') }}))
