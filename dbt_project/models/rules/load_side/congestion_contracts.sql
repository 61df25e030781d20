-- The OATT defines a Transmission Congestion Contract. Assumed: its MW, at day-ahead congestion from source to sink.
select
    {{ line_keys() }},
    'TCC_PAYMENT' as charge_code,
    {{ at_price('das_mw', 'sink_congestion_usd_per_mwh - origin_congestion_usd_per_mwh') }},
    exact_amount as exact_congestion,
    -- contract_congestion: The holder gets the congestion at the sink less that at the source, or pays if negative. [A]
    'contract_congestion' as branch,
    das_mw,
    sink_congestion_usd_per_mwh,
    origin_congestion_usd_per_mwh,
    sink_price_source,
    origin_price_source,
    day_ahead_source
from {{ ref('path_periods') }}
where kind = 'tcc'
