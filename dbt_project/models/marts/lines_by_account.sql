with days_with_accounts as (
    select operating_day from {{ source('raw', 'allocations') }}
    union distinct
    select operating_day from {{ source('raw', 'month_allocations') }}
),

shared as (
    select
        lines.*,
        coalesce(account_id, customer_id) as account_id,
        coalesce(share, 1)::decimal(10, 9) as share,
        (coalesce(shares.share, 1) * 1000000000::decimal(19, 0))::bigint as billionths
    from {{ ref('lines_by_hour') }} as lines
    semi join days_with_accounts using (operating_day)
    left join {{ ref('account_shares') }} as shares using (operating_day, customer_id, resource_id, charge_code)
),

split as (
    select
        * replace (
            {{ largest_remainder('quantity_mwh', 6) }} as quantity_mwh,
            {{ largest_remainder('amount_usd', 2) }} as amount_usd,
            {{ largest_remainder('losses_usd', 2) }} as losses_usd,
            {{ largest_remainder('congestion_usd', 2) }} as congestion_usd
        )
    from shared
)

select
    operating_day,
    hour_beginning,
    customer_id,
    account_id,
    resource_id,
    charge_code,
    share,
    quantity_mwh,
    amount_usd,
    (amount_usd - losses_usd - congestion_usd)::decimal(18, 2) as energy_usd,
    losses_usd,
    congestion_usd,
    rulebook,
    is_estimate
from split
