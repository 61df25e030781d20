{% set products = ['spinning', 'non_synchronized', 'thirty_minute'] %}
{% set steps = range(1, most_steps() | int + 1) %}
{% set steps_mw = [] %}
{% set turns_usd = [] %}
{% for step in steps %}{% do turns_usd.append('turn_' ~ step ~ '_usd') %}{% endfor %}
{% for step in steps %}{% do steps_mw.append('step_' ~ step ~ '_mw::decimal(18, 6)') %}{% endfor %}

with bids as (
    select *, 'day_ahead' as market from {{ source('raw', 'day_ahead_bids') }}
    union all by name
    select *, 'real_time' as market from {{ source('raw', 'real_time_bids') }}
),

spans as (
    select
        * exclude (min_gen_mw, min_gen_usd_per_hour, start_up_usd),
        -- Where the tariff requires these three, a check refuses a blank. Elsewhere it is a cost that was not bid.
        coalesce(min_gen_mw::decimal(18, 6), 0) as min_gen_mw,
        coalesce(min_gen_usd_per_hour::decimal(18, 6), 0) as min_gen_usd_per_hour,
        coalesce(start_up_usd::decimal(18, 6), 0) as start_up_usd,
        if(lol_mw < 0, lol_mw::decimal(18, 6), coalesce(min_gen_mw::decimal(18, 6), 0)) as end_0_mw,
        greatest(end_0_mw, {{ steps_mw | join(', ') }}) as end_mw
    from bids
),

-- A blank step has no width and the price before it, so that a bid without steps has an area of zero.
curves as (
    select
        *,
    {% for step in steps %}
        coalesce(step_{{ step }}_mw::decimal(18, 6), end_mw) as end_{{ step }}_mw,
        coalesce(step_{{ step }}_usd_per_mwh::decimal(18, 6), {{ '0' if loop.first else 'price_' ~ (step - 1) }})
            as price_{{ step }}{{ ',' if not loop.last }}
    {% endfor %}
    from spans
),

-- On a step, the area under the curve is its intercept plus its price times the MW.
turns as (
    select
        *,
    {% for step in steps %}
        {% set price_before = '0' if loop.first else 'price_' ~ (step - 1) %}
        {{ hourly_value('end_' ~ (step - 1) ~ '_mw', price_before ~ ' - price_' ~ step) }}
            as turn_{{ step }}_usd{{ ',' if not loop.last }}
    {% endfor %}
    from curves
)

select
    operating_day,
    resource_id,
    -- Each whole hour of its span, which ends at midnight at the latest.
    make_timestamptz(
        unnest(range((epoch_ms(starts_at) + 3599999) // 3600000, epoch_ms(ends_at) // 3600000)) * 3600000000
    ) as hour_beginning,
    market,
    source,
    bid_mode,
    normal_uol_mw,
    emergency_uol_mw,
    end_0_mw as first_mw,
    end_mw as last_mw,
    decremental_usd_per_mwh::decimal(18, 6) as decremental_usd_per_mwh,
    energy_profile_mw,
    reduction_usd_per_mwh::decimal(18, 6) as reduction_usd_per_mwh,
    initiation_usd::decimal(18, 6) as initiation_usd,
    nomination_usd_per_mwh::decimal(18, 6) as nomination_usd_per_mwh,
    regulation_usd_per_mwh::decimal(18, 6) as regulation_usd_per_mwh,
    movement_usd_per_mw,
    {% for product in products %}
        -- 4.4.1.2.1: real-time reserves are bid at zero.
        if(market = 'real_time', 0, {{ product }}_usd_per_mwh::decimal(18, 6)) as {{ product }}_usd_per_mwh,
    {% endfor %}
    min_gen_mw,
    min_gen_usd_per_hour,
    {{ min_gen_division('min_gen_usd_per_hour', 'min_gen_mw') }},
    start_up_usd,
    {
        {% for step in steps %}
            'intercept_usd_{{ step }}': ({{ turns_usd[:step] | join(' + ') }})::decimal(28, 12),
            'to_mw_{{ step }}': end_{{ step }}_mw,
            'price_{{ step }}': price_{{ step }}{{ ',' if not loop.last }}
        {% endfor %}
    } as steps
from turns
