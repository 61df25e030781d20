with awards as (
    {{ by_product(source('raw', 'day_ahead_ancillary_schedules'), 'mw', 'da_mw') }}
),

prices as (
    {{ by_product(source('raw', 'day_ahead_ancillary_prices'), 'usd_per_mwh', 'da_price_usd_per_mwh') }}
),

zone_prices as (
    select operating_day, ptid as zone_ptid, hour_beginning, product, da_price_usd_per_mwh, source
    from prices
    where is_complete
)

select
    operating_day,
    hour_beginning,
    hour_beginning as interval_start,
    hour_beginning + to_seconds(3600) as interval_end,
    3600 as seconds,
    customer_id,
    resource_id,
    product,
    da_mw,
    da_price_usd_per_mwh,
    awards.source as da_ancillary_source,
    zone_prices.source as da_ancillary_price_source
from awards
inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
left join zone_prices using (operating_day, zone_ptid, hour_beginning, product)
where da_mw > 0 and {{ may_provide_ancillary() }}
