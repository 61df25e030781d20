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
