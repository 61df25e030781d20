with charged as (
    select * from {{ ref('charged_units') }}
),

charges as (
    select * from {{ source('raw', 'charges') }}
),

twice as (
    select operating_day, charge_code, resource_id, min(rate_source) as first_source, max(rate_source) as last_source
    from charged
    group by operating_day, hour_beginning, charge_code, basis, customer_id, resource_id
    having count(*) > 1
),

-- A month's rate that has ended by its last day.
ended as (
    select distinct operating_day, charge_code, held.source
    from {{ source('raw', 'month_charges') }} as held
    anti join charges using (operating_day, charge_code, basis)
    where basis = 'month'
),

-- Whom a basis can charge, whatever they did that day. Host load is its LSE's.
payers as (
    select operating_day, resource_id, customer_id, registered_kind, kind, zone from {{ ref('stg_resources') }}
    where kind <> 'iso'
    union all
    select operating_day, resource_id, lse_id, registered_kind, 'host_load' as kind, zone
    from {{ ref('stg_resources') }}
    where kind = 'btm_ng'
),

-- Rows that name a resource or a kind that is there, and which their basis or their other columns rule out.
idle as (
    select charges.operating_day, charge_code, basis, source
    from charges
    inner join payers
        on
            charges.operating_day = payers.operating_day
            and coalesce(charges.resource_id = payers.resource_id, charges.kind = registered_kind)
    group by all
    having not bool_or(
        (charges.resource_id is null or coalesce(charges.customer_id = payers.customer_id, true))
        and (charges.resource_id is null or coalesce(charges.zone = payers.zone, true))
        and coalesce(charges.kind = registered_kind or payers.kind in (charges.kind, 'host_load', 'transmission'), true)
        and case basis
            when 'withdrawal_mwh' then payers.kind in ('load', 'export', 'host_load', 'transmission')
            when 'injection_mwh' then {{ is_supplier('payers.kind') }} or payers.kind in ('import', 'transmission')
            when 'virtual_mwh' then payers.kind in ('virtual_supply', 'virtual_load')
            when 'tcc_mwh' then payers.kind = 'tcc'
            else payers.kind <> 'host_load'
        end
    )
)

select
    operating_day,
    'error' as severity,
    last_source as source,
    'charge_code' as column_name,
    min(resource_id) || ' fits both this row of ' || charge_code || ' and ' || place(first_source)
    || '. Narrow one of them, or give it a code of its own.' as message
from twice
group by operating_day, charge_code, first_source, last_source
union all
select distinct
    operating_day,
    'error' as severity,
    rate_source as source,
    'zone' as column_name,
    charge_code || ' goes by zone, and ' || resource_id || ' has none. Give it one in resources.' as message
from charged
where lacks_zone
union all
select
    operating_day,
    'warning' as severity,
    source,
    'valid_to' as column_name,
    charge_code || ' is not billed for ' || strftime(operating_day, '%Y-%m')
    || ': a monthly charge must be valid on the month''s last day. Enter a part of a month in manual_lines.' as message
from ended
union all
select
    operating_day,
    'warning' as severity,
    source,
    'basis' as column_name,
    charge_code || ' charges nobody on this row: the resource or kind that it names does not fit its basis ('
    || basis || ') or its other columns.' as message
from idle
union all
select distinct
    operating_day,
    'error' as severity,
    rate_source as source,
    'rate_usd' as column_name,
    {{ too_large('charge_code', 'resource_id') }} as message
from charged
where is_too_large
