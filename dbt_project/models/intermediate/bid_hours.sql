{{ config(materialized='by_day', meta={'runs_on': true}) }}

{% set products = ['spinning', 'non_synchronized', 'thirty_minute'] %}
{% set steps_mw = [] %}
{% set turns_usd = [] %}
{% for step in range(1, 12) %}{% do turns_usd.append('turn_' ~ step ~ '_usd') %}{% endfor %}
{% for step in range(1, 12) %}{% do steps_mw.append('step_' ~ step ~ '_mw') %}{% endfor %}

with bids as (
    select *, 'day_ahead' as market from {{ source('raw', 'day_ahead_bids') }}
    union all by name
    select *, 'real_time' as market from {{ source('raw', 'real_time_bids') }}
),

spans as (
    select
        *,
        if(lol_mw < 0, lol_mw, coalesce(min_gen_mw, 0)) as start_mw,
        greatest(start_mw, {{ steps_mw | join(', ') }}) as end_mw
    from bids
),

-- A blank step has no width, so that a bid without steps has an area of zero.
curves as (
    select
        *,
        start_mw::decimal(18, 6) as end_0_mw,
    {% for step in range(1, 12) %}
        coalesce(step_{{ step }}_mw, end_mw)::decimal(18, 6) as end_{{ step }}_mw,
        coalesce(step_{{ step }}_usd_per_mwh, 0)::decimal(18, 6) as price_{{ step }}{{ ',' if not loop.last }}
    {% endfor %}
    from spans
),

-- On a step, the area under the curve is its intercept plus its price times the MW.
turns as (
    select
        *,
    {% for step in range(1, 12) %}
        {% set price_before = '0' if loop.first else 'price_' ~ (step - 1) %}
        {{ hourly_value('end_' ~ (step - 1) ~ '_mw', price_before ~ ' - price_' ~ step) }}
            as turn_{{ step }}_usd{{ ',' if not loop.last }}
    {% endfor %}
    from curves
)

select
    operating_day,
    resource_id,
    hour_beginning,
    market,
    source,
    bid_mode,
    normal_uol_mw,
    emergency_uol_mw,
    end_0_mw as first_mw,
    end_11_mw as last_mw,
    decremental_usd_per_mwh::decimal(18, 6) as decremental_usd_per_mwh,
    energy_profile_mw,
    reduction_usd_per_mwh::decimal(18, 6) as reduction_usd_per_mwh,
    initiation_usd::decimal(18, 6) as initiation_usd,
    nomination_usd_per_mwh::decimal(18, 6) as nomination_usd_per_mwh,
    regulation_usd_per_mwh,
    movement_usd_per_mw,
    {% for product in products %}
        -- 4.4.1.2.1: real-time reserves are bid at zero.
        if(market = 'real_time', 0, {{ product }}_usd_per_mwh) as {{ product }}_usd_per_mwh,
    {% endfor %}
    -- Where the tariff requires these three, a check refuses a blank. Elsewhere it is a cost that was not bid.
    coalesce(min_gen_mw, 0)::decimal(18, 6) as min_gen_mw,
    coalesce(min_gen_usd_per_hour, 0)::decimal(18, 6) as min_gen_usd_per_hour,
    coalesce(start_up_usd, 0)::decimal(18, 6) as start_up_usd,
    [
        {% for step in range(1, 12) %}
            {
                'from_mw': end_{{ step - 1 }}_mw,
                'to_mw': end_{{ step }}_mw,
                'price': price_{{ step }},
                'intercept_usd': ({{ turns_usd[:step] | join(' + ') }})::decimal(28, 12)
            }{{ ',' if not loop.last }}
        {% endfor %}
    ][1:greatest(list_count([{{ steps_mw | join(', ') }}]), 1)] as steps
from turns
inner join {{ source('raw', 'hours') }} using (operating_day)
where starts_at <= hour_beginning and ends_at >= hour_end
