select
    operating_day,
    ptid,
    interval_end,
    lbmp_usd_per_mwh as rt_lbmp_usd_per_mwh,
    losses_usd_per_mwh as rt_losses_usd_per_mwh,
    source as rt_price_source,
    -- The tariff's congestion component is minus the column that NYISO publishes.
    -published_congestion_usd_per_mwh as rt_congestion_usd_per_mwh
from {{ source('raw', 'real_time_prices') }}
where is_complete
