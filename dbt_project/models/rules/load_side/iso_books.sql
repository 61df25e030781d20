-- The ISO's own two lines, with which a whole market's day adds up to zero. Both are assumptions.
with unshared as (
    select
        operating_day,
        hour_beginning,
        'ISO_ACCOUNT' as charge_code,
        -- iso_other_side: No pool shares these lines, so the ISO's own account takes their other side. [A]
        'iso_other_side' as branch,
        pool_lines.charge_code as other_side_of,
        sum(amount_usd)::decimal(18, 6) as pool_usd,
        -pool_usd as exact_amount,
        bool_or(is_estimate) as is_estimate
    from {{ ref('pool_lines') }} as pool_lines
    where pool = 'ISO_ACCOUNT'
    group by operating_day, hour_beginning, pool_lines.charge_code
),

storm_cents as (
    select *, 'ISO_ACCOUNT' as pool from {{ ref('storm_leftovers') }}
    where exact_shares_usd <> rounded_shares_usd
),

leftovers as (
    select *, period_start as hour_beginning from {{ ref('pool_leftovers') }}
    where exact_shares_usd <> rounded_shares_usd
    union all by name
    select * from storm_cents
),

left_over as (
    select
        operating_day,
        hour_beginning,
        'ISO_ROUNDING' as charge_code,
        -- iso_rounding: Each share is rounded on its own, and the ISO takes the cents that this leaves. [A]
        'iso_rounding' as branch,
        pool as other_side_of,
        pool_zone,
        is_monthly,
        exact_shares_usd,
        rounded_shares_usd,
        exact_shares_usd - rounded_shares_usd as exact_amount,
        is_estimate
    from leftovers
),

storms_cleared as (
    select
        operating_day,
        hour_beginning,
        'ISO_ACCOUNT' as charge_code,
        -- iso_storm_cents: The cents that Storm Watch shares leave go to rounding, so the account keeps none. [A]
        'iso_storm_cents' as branch,
        'ISO_ROUNDING' as other_side_of,
        (exact_shares_usd - rounded_shares_usd)::decimal(18, 6) as pool_usd,
        -pool_usd as exact_amount
    from storm_cents
),

both_lines as (
    select * from unshared
    union all by name
    select * from left_over
    union all by name
    select * from storms_cleared
),

iso as (
    select operating_day, customer_id, resource_id, resource_source from {{ ref('stg_resources') }}
    where kind = 'iso'
)

select
    *,
    hour_beginning as interval_start,
    hour_beginning + to_seconds(3600) as interval_end,
    3600 as seconds,
    1 as divisor
from both_lines
inner join iso using (operating_day)
