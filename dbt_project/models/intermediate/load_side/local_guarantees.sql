-- One row for each hour, customer, resource and guarantee: the part of it that a commitment for local reliability
-- caused, which a zone bears (MST 4.1.8, and 4.12 of 2001). How it is told apart is an assumption.
with every_rule as (
    {{ union_of_rules(before_pools=true) }}
),

units as (
    select operating_day, resource_id, if(bool_or(bearer = 'state'), 'state', min(bearer)) as days_bearer
    from {{ ref('commitment_bearers') }}
    group by operating_day, resource_id
    having bool_or(bearer <> 'state')
),

terms as (
    select
        *,
        case
            -- It never ran, so it has no hours and no market.
            when charge_code = 'BPCG_ABORTED_START' then days_bearer
            -- These are of the whole day, and of no side.
            when branch in ('bpcg_voltage_support', 'bpcg_gain_used_once') then null
            else coalesce(bearer, 'state')
        end as side
    from every_rule
    inner join units using (operating_day, resource_id)
    inner join {{ ref('charge_codes') }} using (charge_code)
    left join {{ ref('local_spans') }} using (operating_day, resource_id, market, interval_start, interval_end)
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
        -- In millionths, as a divisor must be whole. A side that gains has caused none of the guarantee.
        {% for side in ['own_zone', 'zone_j', 'state'] %}
            (
                greatest(divide_to_6_places(sum(if(side = '{{ side }}', exact_amount, 0)), max(divisor)), 0)
                ::decimal(38, 6) * 1000000
            )::bigint as {{ side }}_loss,
        {% endfor %}
        own_zone_loss + zone_j_loss as local_loss
    from terms
    group by operating_day, hour_beginning, customer_id, resource_id, charge_code
)

select
    operating_day,
    hour_beginning,
    customer_id,
    resource_id,
    charge_code,
    if(state_loss = 0, amount_usd, divide_to_cents(guarantee_usd * local_loss, local_loss + state_loss)) as local_usd,
    divide_to_cents(local_usd::decimal(38, 6) * zone_j_loss, local_loss) as zone_j_usd
from shortfalls
where local_loss > 0
