select
    operating_day,
    ptid,
    hour_beginning,
    lbmp_usd_per_mwh as da_lbmp_usd_per_mwh,
    losses_usd_per_mwh as da_losses_usd_per_mwh,
    source as da_price_source,
    -- The tariff's congestion component is minus the column that NYISO publishes.
    -published_congestion_usd_per_mwh as da_congestion_usd_per_mwh
from {{ source('raw', 'day_ahead_prices') }}
where is_complete
