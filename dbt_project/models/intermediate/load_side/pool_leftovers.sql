-- One row for each pool, zone and period of a whole market: what its shares come to, unrounded and rounded.
with shares as (
    select
        operating_day,
        charge_code as pool,
        pool_zone,
        hour_beginning as period_start,
        is_monthly,
        count(*) as shares,
        sum(withdrawn_mw_seconds) as shared_mw_seconds,
        sum(rent_share) as shared_rent,
        sum(divide_to_cents(exact_amount, divisor))::decimal(18, 2) as rounded_shares_usd
    from {{ ref('pool_shares') }}
    group by operating_day, charge_code, pool_zone, hour_beginning, is_monthly
)

select
    shares.*,
    pool_usd,
    market_mwh,
    is_estimate,
    -- Only as much of the pool as the shares account for, so that a lost share leaves the books open.
    case
        when shared_rent is not null then divide_to_cents(-pool_usd::decimal(38, 6) * shared_rent, 1)
        else divide_to_cents(
            -pool_usd::decimal(38, 6) * (shared_mw_seconds * 10000)::bigint, (inbox_mw_seconds * 10000)::bigint
        )
    end as exact_shares_usd
from shares
inner join {{ ref('pool_totals') }} as pools
    on
        shares.operating_day = pools.operating_day and shares.pool = pools.pool
        and shares.pool_zone is not distinct from pools.pool_zone and shares.period_start = pools.period_start
        and shares.is_monthly = pools.is_monthly
where is_whole_market
