-- Article 4 says who recovers what (4.1.6, 4.1.8, 4.2.4, 4.5.2.2) and leaves the formulas to the OATT.
-- Assumed: each pool is shared by load ratio, and congestion rent among the Transmission Owners.
with pools as (
    select * from {{ ref('pool_totals') }}
),

-- The pools that hold a guarantee of a unit that was committed for Storm Watch.
storm_pools as (
    select
        operating_day,
        pool,
        coalesce(pool_zone, '') as area,
        storm_branch,
        min(commitment_source) as commitment_source
    from {{ ref('commitment_bearers') }}
    inner join {{ ref('pool_lines') }} using (operating_day, resource_id, market)
    where
        storm_branch is not null and charge_code like '%BPCG%'
        and if(bearer = 'state', pool = 'UPLIFT_GUARANTEES', pool_zone = 'J')
    group by all
),

by_load_ratio as (
    select
        pools.* exclude (is_estimate),
        customer_id,
        resource_id,
        withdrawn_mw_seconds,
        divide_to_6_places(withdrawn_mw_seconds, 3600) as own_mwh,
        {{ share_of_pool('pool_usd', 'withdrawn_mw_seconds', 'market_mwh') }} as share_usd,
        -- The month's share stands in one line with the day's, and each is rounded once.
        if(pools.is_monthly, divide_to_cents(share_usd, 1), share_usd) as exact_amount,
        case
            -- share_of_month: The month's fuel agreements are shared by the whole month's MWh, on its last day. [A]
            when pools.is_monthly then 'share_of_month'
            -- share_of_own_pool: The pool is the sum of this market's lines, and is shared by withdrawals. [A]
            when is_whole_market then 'share_of_own_pool'
            -- share_of_stated_pool: The pool and the market's MWh are as the ISO stated them. [A]
            else 'share_of_stated_pool'
        end as branch,
        storm_branch,
        commitment_source,
        pools.is_estimate or own.is_estimate as is_estimate,
        volume_source,
        revenue_meter_source
    from pools
    inner join {{ ref('pool_withdrawals') }} as own
        on
            pools.operating_day = own.operating_day and pools.pool = own.pool
            and pools.pool_zone is not distinct from own.pool_zone and pools.period_start = own.period_start
            and pools.is_monthly = own.is_monthly
    left join storm_pools as storms
        on
            pools.operating_day = storms.operating_day and pools.pool = storms.pool
            and coalesce(pools.pool_zone, '') = area and not pools.is_monthly
    where market_mwh > 0
),

owners as (
    select
        operating_day, customer_id, resource_id, kind, resource_source,
        if(kind = 'iso', 1, rent_share)::decimal(10, 9) as rent_share
    from {{ ref('stg_resources') }}
    where kind in ('transmission_owner', 'iso')
    qualify kind = 'transmission_owner' or bool_and(kind = 'iso') over (partition by operating_day)
),

by_rent_share as (
    select
        pools.* exclude (market_mwh),
        customer_id,
        resource_id,
        rent_share,
        -pool_usd::decimal(38, 6) * rent_share as exact_amount,
        -- rent_to_iso: No Transmission Owner is registered, so the ISO keeps the net congestion rent. [A]
        -- rent_to_owner: A Transmission Owner gets its given share of the net congestion rent. [A]
        if(kind = 'iso', 'rent_to_iso', 'rent_to_owner') as branch,
        resource_source
    from pools
    inner join owners using (operating_day)
    where pool = 'NET_CONGESTION_RENT'
),

shares as (
    select * from by_load_ratio
    union all by name
    select * from by_rent_share
)

select
    operating_day,
    period_start as hour_beginning,
    period_start as interval_start,
    period_end as interval_end,
    seconds_between(period_start, period_end) as seconds,
    customer_id,
    resource_id,
    pool as charge_code,
    -- To 8 decimals, so that times a day's hours it gives the MWh again.
    -divide_to_6_places(own_mwh::decimal(38, 6) * 100, seconds // 3600)::decimal(28, 6) * 0.01 as quantity_mw,
    divide_to_6_places(pool_usd::decimal(38, 6) * 1000000, (market_mwh::decimal(38, 6) * 1000000)::bigint)
        as price_usd_per_mwh,
    exact_amount::decimal(38, 16) as exact_amount,
    1 as divisor,
    branch,
    storm_branch,
    pool_usd,
    pool_zone,
    is_monthly,
    withdrawn_mw_seconds,
    own_mwh,
    market_mwh,
    rent_share,
    is_estimate,
    totals_source,
    commitment_source,
    volume_source,
    revenue_meter_source,
    resource_source
from shares
