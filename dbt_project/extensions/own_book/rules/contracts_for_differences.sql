-- A virtual PPA: a share of the meter × (strike - index), interval by interval.
select
    {{ hour_keys() }},
    {{ contract_determinants() }},
    strike_usd_per_mwh - index_usd_per_mwh as price_usd_per_mwh,
    signed_size * (strike_usd_per_mwh * volume_seconds - index_product) as exact_amount,
    3600 as divisor,
    -- difference_sold: The seller gets the strike and pays the index, on its share of the meter.
    -- difference_bought: The buyer pays the strike and gets the index, on its share of the meter.
    if(side = 'sell', 'difference_sold', 'difference_bought') as branch
from {{ ref('contract_hours') }}
where contract_type = 'cfd' and volume_seconds <> 0 and not is_too_large
