-- A pool that nobody shares is told by its own check.
with whole_markets as (
    select operating_day from {{ ref('stg_resources') }}
    anti join {{ ref('pools_can_be_shared') }} using (operating_day)
    where kind = 'iso'
),

days as (
    select operating_day, sum(amount_usd) as open_usd
    from {{ ref('lines_by_hour') }}
    semi join whole_markets using (operating_day)
    group by operating_day
),

faults as (
    select operating_day, 'the market''s lines add up to ' || open_usd || ' USD, not to zero' as fault
    from days
    where open_usd <> 0
    union all
    select operating_day, 'sharing ' || pool || ' left over more than half a cent for each share' as fault
    from {{ ref('pool_leftovers') }}
    -- Keeping the market's MWh to 6 decimals moves the shares too, by a cent or more only where it is tiny.
    where
        abs(exact_shares_usd - rounded_shares_usd) > 0.005 * shares
        + coalesce(divide_to_6_places(abs(pool_usd), nullif((market_mwh::decimal(38, 6) * 2000000)::bigint, 0)), 0)
    group by operating_day, pool
)

select
    operating_day,
    'error' as severity,
    fault || '. This is a fault in nysettle; please report it.' as message
from faults
