-- MST 4.2.6 and 4.5 leave the Transmission Usage Charge to the OATT. Assumed: a bilateral's MW, at the price of its
-- sink less that of its source.
with paths as (
    select *, -if(market = 'day_ahead', das_mw, rts_mw - das_mw) as paid_mw
    from {{ ref('path_periods') }}
    where kind = 'transmission'
)

select
    {{ line_keys() }},
    if(market = 'day_ahead', 'DA_TUC', 'RT_TUC') as charge_code,
    {{ at_price('paid_mw', 'sink_usd_per_mwh - origin_usd_per_mwh') }},
    {{ exact_product('paid_mw', 'sink_losses_usd_per_mwh - origin_losses_usd_per_mwh') }} as exact_losses,
    {{ exact_product('paid_mw', 'sink_congestion_usd_per_mwh - origin_congestion_usd_per_mwh') }} as exact_congestion,
    -- usage_scheduled: The day-ahead schedule pays the price at its sink less that at its source. [A]
    -- usage_changed: The real-time change to the schedule pays, or gets back, the real-time difference. [A]
    if(market = 'day_ahead', 'usage_scheduled', 'usage_changed') as branch,
    das_mw,
    rts_mw,
    sink_usd_per_mwh,
    origin_usd_per_mwh,
    sink_price_source,
    origin_price_source,
    day_ahead_source,
    schedule_source
from paths
