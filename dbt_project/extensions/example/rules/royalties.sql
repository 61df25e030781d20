-- A row for each supplier and RTD interval. Dollars are exact_amount over divisor, and what is charged is negative.
select
    {{ line_keys() }},
    'ROYALTY' as charge_code,
    agreements.landowner as counterparty,
    {{ at_price('-metered_mw', 'royalty_usd_per_mwh') }},
    -- royalty_on_output: The landowner gets the royalty on each MWh that the meter shows injected.
    'royalty_on_output' as branch,
    metered_mw,
    royalty_usd_per_mwh,
    is_estimate,
    meter_source,
    agreements.source as agreement_source
from {{ ref('metered_intervals') }}
inner join {{ source('raw', 'site_agreements') }} as agreements using (operating_day, resource_id)
where metered_mw > 0
