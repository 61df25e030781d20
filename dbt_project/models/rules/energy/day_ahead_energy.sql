-- MST 4.2.6: the hourly schedule at the day-ahead LBMP. Sellers are paid and buyers pay.
with charges as (
    select codes.*
    from (
        values
        ('supplier', 'DA_SUPPLY', 1),
        ('special_case', 'DA_SUPPLY', 1),
        ('load', 'DA_LOAD', -1),
        ('import', 'DA_IMPORT', 1),
        ('export', 'DA_EXPORT', -1),
        ('virtual_supply', 'DA_VIRTUAL_SUPPLY', 1),
        ('virtual_load', 'DA_VIRTUAL_LOAD', -1),
        ('hub_poi', 'DA_HUB', -1),
        ('hub_pow', 'DA_HUB', 1)
    ) as codes (party, charge_code, direction)
),

schedules as (
    select
        *,
        if({{ is_supplier() }}, 'supplier', kind) as party
    from {{ ref('resource_hours') }}
    where das_mw <> 0
)

select
    {{ line_keys() }},
    charge_code,
    {{ at_lbmp('direction * das_mw', 'da') }},
    -- day_ahead: The day-ahead schedule settles at the day-ahead price.
    'day_ahead' as branch,
    das_mw,
    day_ahead_source,
    resource_source
from schedules
inner join charges using (party)
