with withdrawals as (
    select * exclude (rt_lbmp_usd_per_mwh, rt_losses_usd_per_mwh, rt_congestion_usd_per_mwh, rt_price_source)
    from {{ ref('resource_intervals') }}
    where kind = 'btm_ng' and actual_mw < 0
),

resources as (
    select operating_day, resource_id, lse_id, zone, zone_ptid as ptid, resource_source
    from {{ ref('stg_resources') }}
)

select * exclude (lse_id) replace (lse_id as customer_id)
from withdrawals
inner join resources using (operating_day, resource_id)
left join {{ ref('stg_real_time_prices') }} using (operating_day, ptid, interval_end)
