-- What was injected × the heat rate × the fuel's price, interval by interval.
select
    {{ hour_keys() }},
    'FUEL_COST' as charge_code,
    divide_to_6_places(volume_seconds, 3600) as output_mwh,
    -output_mwh as quantity_mw,
    divide_to_6_places(fuel_product * 10000, volume_seconds * 10000) as fuel_usd_per_mmbtu,
    heat_rate_mmbtu_per_mwh::decimal(38, 9) * fuel_usd_per_mmbtu as price_usd_per_mwh,
    -heat_rate_mmbtu_per_mwh * fuel_product as exact_amount,
    3600 as divisor,
    -- fuel_burned: Each MWh injected burns fuel at the one heat rate, whatever the output.
    'fuel_burned' as branch,
    fuel,
    heat_rate_mmbtu_per_mwh,
    is_estimate,
    cost_source,
    fuel_source,
    meter_source,
    revenue_meter_source
from {{ ref('output_hours') }}
where heat_rate_mmbtu_per_mwh is not null and not is_too_large
