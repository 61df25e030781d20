-- One row for each hour, customer, resource and guarantee: the part of it that a commitment for local reliability
-- caused, which the unit's zone bears (MST 4.1.8, and 4.12 of 2001). How it is told apart is an assumption.
with every_rule as (
    {{ union_of_rules(before_pools=true) }}
),

units as (
    select operating_day, resource_id, bool_and(commitment = 'local_reliability') as is_only_local
    from {{ source('raw', 'commitments') }}
    group by operating_day, resource_id
    having bool_or(commitment = 'local_reliability')
),

spans as (
    select *, true as is_in_span from {{ ref('local_spans') }}
),

terms as (
    select
        *,
        case
            -- It never ran, so it has no hours and no market.
            when charge_code = 'BPCG_ABORTED_START' then is_only_local
            -- These are of the whole day, and of neither side.
            when branch in ('bpcg_voltage_support', 'bpcg_gain_used_once') then null
            else coalesce(is_in_span, false)
        end as is_local
    from every_rule
    inner join units using (operating_day, resource_id)
    inner join {{ ref('charge_codes') }} using (charge_code)
    left join spans using (operating_day, resource_id, market, interval_start, interval_end)
    where pool = 'UPLIFT_GUARANTEES'
),

shortfalls as (
    select
        operating_day,
        hour_beginning,
        customer_id,
        resource_id,
        charge_code,
        divide_to_cents(sum(exact_amount), max(divisor)) as amount_usd,
        divide_to_6_places(sum(exact_amount), max(divisor))::decimal(38, 6) as guarantee_usd,
        divide_to_6_places(sum(if(is_local, exact_amount, 0)), max(divisor))::decimal(38, 6) as local_shortfall_usd,
        divide_to_6_places(sum(if(not is_local, exact_amount, 0)), max(divisor))::decimal(38, 6) as other_shortfall_usd
    from terms
    group by operating_day, hour_beginning, customer_id, resource_id, charge_code
)

select
    operating_day,
    hour_beginning,
    customer_id,
    resource_id,
    charge_code,
    case
        when other_shortfall_usd <= 0 then amount_usd
        -- In millionths, as a divisor must be whole.
        else divide_to_cents(
            guarantee_usd * (local_shortfall_usd * 1000000)::bigint,
            ((local_shortfall_usd + other_shortfall_usd) * 1000000)::bigint
        )
    end as local_usd
from shortfalls
where local_shortfall_usd > 0
