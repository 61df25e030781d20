{% set steps = range(1, most_steps() | int + 1) %}

with bids as (
    select *, 'day_ahead' as market from {{ source('raw', 'day_ahead_bids') }}
    union all by name
    select *, 'real_time' as market from {{ source('raw', 'real_time_bids') }}
),

given as (
    select
        * exclude (min_gen_mw, min_gen_usd_per_hour, start_up_usd),
        -- Where the tariff requires these three, a check refuses a blank. Elsewhere it is a cost that was not bid.
        coalesce(min_gen_mw::decimal(18, 6), 0) as min_gen_mw,
        coalesce(min_gen_usd_per_hour::decimal(18, 6), 0) as min_gen_usd_per_hour,
        coalesce(start_up_usd::decimal(18, 6), 0) as start_up_usd,
        -- Storage's curve starts at its lower limit, and any other at minimum generation.
        if(lol_mw < 0, lol_mw, coalesce(min_gen_mw, 0))::decimal(18, 6) as mw_0
    from bids
),

steps as (
    select
        *,
    {% for n in steps %}
        step_{{ n }}_mw::decimal(18, 6) as mw_{{ n }},
        step_{{ n }}_usd_per_mwh::decimal(18, 6) as price_{{ n }},
        hourly_value(mw_{{ n }} - mw_{{ n - 1 }}, price_{{ n }}) as step_cost_{{ n }}{{ ',' if not loop.last }}
    {% endfor %}
    from given
),

running_costs as (
    select
        *,
        0::decimal(28, 12) as cost_0,
    {% for n in steps %}
        (cost_{{ n - 1 }} + step_cost_{{ n }})::decimal(28, 12) as cost_{{ n }}{{ ',' if not loop.last }}
    {% endfor %}
    from steps
),

-- The last step that is not blank.
curves as (
    select
        *,
        coalesce({% for n in steps | reverse %}mw_{{ n }}, {% endfor %}mw_0) as last_mw,
        coalesce({% for n in steps | reverse %}cost_{{ n }}, {% endfor %}cost_0) as last_cost
    from running_costs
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
    mw_0 as first_mw,
    last_mw,
    decremental_usd_per_mwh::decimal(18, 6) as decremental_usd_per_mwh,
    energy_profile_mw,
    reduction_usd_per_mwh::decimal(18, 6) as reduction_usd_per_mwh,
    initiation_usd::decimal(18, 6) as initiation_usd,
    nomination_usd_per_mwh::decimal(18, 6) as nomination_usd_per_mwh,
    regulation_usd_per_mwh::decimal(18, 6) as regulation_usd_per_mwh,
    movement_usd_per_mw,
    {% for product in ['spinning', 'non_synchronized', 'thirty_minute'] %}
        -- 4.4.1.2.1: real-time reserves are bid at zero.
        if(market = 'real_time', 0, {{ product }}_usd_per_mwh::decimal(18, 6)) as {{ product }}_usd_per_mwh,
    {% endfor %}
    min_gen_mw,
    min_gen_usd_per_hour,
    start_up_usd,
    -- macros/bid_curves.sql reads it, and shows one.
    struct_pack(
        {% for n in steps %}
            mw_{{ n }}, price_{{ n }}, cost_{{ n }},
        {% endfor %}
        mw_0, cost_0, last_mw, last_cost, min_gen_mw, min_gen_usd_per_hour
    ) as curve
from curves
