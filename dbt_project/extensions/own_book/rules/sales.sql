-- A PPA or a retail book: a share of the meter × (strike + index). A fixed price has no index.
select
    {{ hour_keys() }},
    {{ contract_determinants() }},
    strike_usd_per_mwh + index_usd_per_mwh as price_usd_per_mwh,
    signed_size * (strike_usd_per_mwh * volume_seconds + index_product) as exact_amount,
    3600 as divisor,
    -- fixed_price: The buyer pays the seller the strike, on its share of the meter.
    -- index_plus: The buyer pays the seller the index and the strike, on its share of the meter.
    if(index_market is null, 'fixed_price', 'index_plus') as branch
from {{ ref('contract_hours') }}
where contract_type = 'sale' and volume_seconds <> 0 and not is_too_large
