-- NYSERDA's Index REC and OREC: the month's MWh × (strike - reference energy price - reference capacity price).
-- The reference energy price is the plain mean of the month's day-ahead hours. Its division is left to the divisor.
select
    operating_day,
    hour_beginning,
    interval_start,
    interval_end,
    -- The month's MWh stand as one hour's MW, so that no division rounds them.
    3600 as seconds,
    customer_id,
    resource_id,
    charge_code,
    counterparty,
    divide_to_6_places(signed_size::decimal(38, 9) * volume_seconds, 3600) as contract_mwh,
    contract_mwh as quantity_mw,
    divide_to_6_places(summed_usd_per_mwh, month_hours) as reference_usd_per_mwh,
    strike_usd_per_mwh - reference_usd_per_mwh - capacity_usd_per_mwh as price_usd_per_mwh,
    (signed_size * volume_seconds)::decimal(38, 10)
    * ((strike_usd_per_mwh - capacity_usd_per_mwh)::decimal(38, 9) * month_hours - summed_usd_per_mwh) as exact_amount,
    3600 * month_hours as divisor,
    -- index_rec_paid: The strike is above the two reference prices, so the buyer pays the seller the difference.
    -- index_rec_returned: The reference prices are above the strike, so the seller pays the difference back. [A]
    if(price_usd_per_mwh >= 0, 'index_rec_paid', 'index_rec_returned') as branch,
    strike_usd_per_mwh,
    capacity_usd_per_mwh,
    share,
    ptid as index_ptid,
    is_estimate,
    contract_source,
    reference_source,
    da_price_source,
    meter_source,
    revenue_meter_source
from {{ ref('index_rec_months') }}
where not is_too_large
