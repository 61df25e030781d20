select
    {{ hour_keys() }},
    'VARIABLE_COST' as charge_code,
    divide_to_6_places(volume_seconds, 3600) as output_mwh,
    -output_mwh as quantity_mw,
    variable_usd_per_mwh as price_usd_per_mwh,
    -variable_usd_per_mwh * volume_seconds as exact_amount,
    3600 as divisor,
    -- variable_cost: Each MWh injected costs the given amount.
    'variable_cost' as branch,
    variable_usd_per_mwh,
    is_estimate,
    cost_source,
    meter_source,
    revenue_meter_source
from {{ ref('output_hours') }}
where variable_usd_per_mwh is not null and not is_too_large
