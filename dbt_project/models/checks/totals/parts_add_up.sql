-- Energy is the rest after two roundings, so it may stand a cent and a half from its exact value, and no more.
select
    operating_day,
    'error' as severity,
    min(resource_id) || '''s ' || charge_code || ' is incomplete or does not add up in ' || {{ which_hours() }}
    || '. This is a fault in nysettle; please report it.' as message
from {{ ref('lines_by_hour') }}
where
    not coalesce(
        is_whole
        and amount_usd = energy_usd + losses_usd + congestion_usd
        and abs(energy_usd::decimal(38, 2) * divisor - exact_energy) <= 0.015::decimal(38, 3) * divisor,
        false
    )
group by operating_day, charge_code
