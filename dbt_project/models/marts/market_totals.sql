select
    operating_day,
    period_start as hour_beginning,
    if(is_monthly, monthly_charge, pool) as charge_code,
    pool_usd::decimal(18, 2) as cost_usd,
    market_mwh as withdrawals_mwh,
    pool_zone as zone
from {{ ref('pool_totals') }}
inner join {{ ref('pools') }} using (pool)
where is_whole_market
