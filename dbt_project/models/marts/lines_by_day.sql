select
    operating_day,
    customer_id,
    resource_id,
    charge_code,
    sum(quantity_mwh) as quantity_mwh,
    sum(amount_usd) as amount_usd,
    sum(energy_usd) as energy_usd,
    sum(losses_usd) as losses_usd,
    sum(congestion_usd) as congestion_usd,
    rulebook,
    version,
    bool_or(is_estimate) as is_estimate
from {{ ref('lines_by_hour') }}
group by operating_day, customer_id, resource_id, charge_code, rulebook, version
