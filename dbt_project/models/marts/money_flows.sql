with kinds as (
    select operating_day, resource_id, registered_kind as kind from {{ ref('stg_resources') }}
),

whole_markets as (
    select operating_day from kinds
    where kind = 'iso'
),

flows as (
    select operating_day, pool, customer_id, resource_id, amount_usd from {{ ref('pool_lines') }}
    union all
    select
        operating_day, charge_code as pool, customer_id, resource_id,
        divide_to_cents(exact_amount, divisor) as amount_usd
    from {{ ref('pool_shares') }}
    union all
    select
        operating_day, if(charge_code = 'ISO_ROUNDING', other_side_of, charge_code) as pool, customer_id, resource_id,
        exact_amount::decimal(18, 2) as amount_usd
    from {{ ref('iso_books') }}
)

select operating_day, pool, customer_id, kind, sum(amount_usd)::decimal(18, 2) as amount_usd
from flows
semi join whole_markets using (operating_day)
left join kinds using (operating_day, resource_id)
group by operating_day, pool, customer_id, kind
