{% set products = ['spinning_mw', 'non_synchronized_mw', 'thirty_minute_mw', 'regulation_mw'] %}

-- MST 4.5.2.3. A row of capacity_limits is the resource's request and the ISO's answer.
with limits as (
    select
        requested.* exclude (source),
        starts_at as hour_beginning,
        source as capacity_limit_source
    from {{ source('raw', 'capacity_limits') }} as requested
    inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where has_capacity_limited_resources and {{ is_supplier() }}
),

energy_schedules as (
    select operating_day, resource_id, hour_beginning, mw from {{ source('raw', 'day_ahead_schedules') }}
    union all
    select operating_day, resource_id, starts_at as hour_beginning, mw
    from {{ source('raw', 'bilateral_schedules') }}
    where market = 'day_ahead'
),

energy as (
    select operating_day, resource_id, hour_beginning, sum(mw)::decimal(14, 4) as das_with_bilaterals_mw
    from energy_schedules
    semi join limits using (operating_day, resource_id, hour_beginning)
    group by all
),

scheduled as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        capacity_limit_source,
        bid_uol_mw::decimal(14, 4) as bid_uol_mw,
        reduced_uol_mw::decimal(14, 4) as reduced_uol_mw,
        energy_mw::decimal(14, 4) as energy_mw,
        {% for product in products %}
            coalesce(ancillary.{{ product }}, 0) as day_ahead_{{ product }},
            -- A blank is no obligation only where nothing was scheduled; otherwise a check refuses it.
            coalesce(limits.{{ product }}, if(day_ahead_{{ product }} = 0, 0, null))::decimal(14, 4) as {{ product }},
        {% endfor %}
        coalesce(das_with_bilaterals_mw, 0) as das_with_bilaterals_mw
    from limits
    left join energy using (operating_day, resource_id, hour_beginning)
    left join {{ source('raw', 'day_ahead_ancillary_schedules') }} as ancillary
        using (operating_day, resource_id, hour_beginning)
)

select *
from scheduled
where
    das_with_bilaterals_mw + day_ahead_spinning_mw + day_ahead_non_synchronized_mw + day_ahead_thirty_minute_mw
    + day_ahead_regulation_mw > bid_uol_mw
    and reduced_uol_mw >= bid_uol_mw
