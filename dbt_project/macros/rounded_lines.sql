{# The one rounding: for each resource, customer, charge code and hour, to the cent, half away from zero. #}
{% macro rounded_lines(rule_lines, key='charge_code') %}
with sums as (
    select
        operating_day,
        hour_beginning,
        customer_id,
        resource_id,
        {{ key }},
        sum(quantity_mw::decimal(38, 8) * seconds) as mw_seconds,
        sum(exact_amount) as exact_amount,
        coalesce(sum(exact_losses), 0) as exact_losses,
        coalesce(sum(exact_congestion), 0) as exact_congestion,
        max(divisor) as divisor,
        count(exact_amount) = count(*) and min(divisor) = max(divisor) as is_whole,
        coalesce(bool_or(is_estimate), false) as is_estimate
    from {{ rule_lines }}
    group by operating_day, hour_beginning, customer_id, resource_id, {{ key }}
),

rounded as (
    select
        *,
        divide_to_cents(exact_amount, divisor) as amount_usd,
        -- Most charges have neither part, and dividing is slow.
        if(exact_losses = 0, 0, divide_to_cents(exact_losses, divisor)) as losses_usd,
        if(exact_congestion = 0, 0, divide_to_cents(exact_congestion, divisor)) as congestion_usd
    from sums
)

select
    operating_day,
    hour_beginning,
    customer_id,
    resource_id,
    {{ key }},
    divide_to_6_places(mw_seconds, 3600) as quantity_mwh,
    amount_usd,
    (amount_usd - losses_usd - congestion_usd)::decimal(18, 2) as energy_usd,
    losses_usd,
    congestion_usd,
    rulebook,
    null::integer as version,
    is_estimate,
    exact_amount - exact_losses - exact_congestion as exact_energy,
    divisor,
    is_whole
from rounded
inner join {{ source('raw', 'rulebooks') }} using (operating_day)
{% endmacro %}
