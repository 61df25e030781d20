-- Kept as price × seconds: dividing by 3600 here would round.
with prices as (
    select * from {{ ref('stg_real_time_prices') }}
),

intervals as (
    select * from {{ source('raw', 'intervals') }}
)

select
    operating_day,
    ptid,
    hour_beginning,
    sum(rt_lbmp_usd_per_mwh * seconds)::decimal(18, 4) as lbmp_seconds,
    sum(rt_losses_usd_per_mwh * seconds)::decimal(18, 4) as losses_seconds,
    sum(rt_congestion_usd_per_mwh * seconds)::decimal(18, 4) as congestion_seconds,
    (min(rt_price_source) // 1000 * 1000 + count(*) - 1)::bigint as hourly_price_source
from prices
inner join intervals using (operating_day, interval_end)
group by operating_day, ptid, hour_beginning
having sum(seconds) = 3600
