-- MST 4.1.6 leaves these to the OATT's rate schedules. Assumed: a given rate times the hour's MWh.
select
    operating_day,
    hour_beginning,
    hour_beginning as interval_start,
    hour_beginning + to_seconds(3600) as interval_end,
    3600 as seconds,
    customer_id,
    resource_id,
    charge_code,
    divide_to_6_places(rated_mw_seconds, 3600) as rated_mwh,
    -rated_mwh as quantity_mw,
    rate_usd_per_mwh as price_usd_per_mwh,
    -rated_mw_seconds::decimal(38, 4) * rate_usd_per_mwh as exact_amount,
    3600 as divisor,
    -- zonal_rate: The rate of the resource's own zone applies. [A]
    -- general_rate: The rate for every zone applies. [A]
    if(is_zonal_rate, 'zonal_rate', 'general_rate') as branch,
    rate_usd_per_mwh,
    is_estimate,
    rate_source,
    volume_source,
    revenue_meter_source
from {{ ref('rated_volumes') }}
where rate_source is not null
