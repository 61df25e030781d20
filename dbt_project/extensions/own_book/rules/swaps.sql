-- A hedge or a future: MW × (strike - index) in each hour that it covers.
select
    {{ hour_keys() }},
    {{ contract_determinants() }},
    strike_usd_per_mwh - index_usd_per_mwh as price_usd_per_mwh,
    signed_size * (strike_usd_per_mwh * volume_seconds - index_product) as exact_amount,
    3600 as divisor,
    -- swap_sold: The seller of a swap gets the strike and pays the index, on a fixed MW.
    -- swap_bought: The buyer of a swap pays the strike and gets the index, on a fixed MW.
    if(side = 'sell', 'swap_sold', 'swap_bought') as branch
from {{ ref('contract_hours') }}
where contract_type = 'swap' and not is_too_large
