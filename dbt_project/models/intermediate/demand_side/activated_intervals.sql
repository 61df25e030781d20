-- One row for each demand-side resource and RTD interval in which its reserves were activated.
with schedules as (
    select operating_day, resource_id, hour_beginning, mw, source as day_ahead_source
    from {{ source('raw', 'day_ahead_schedules') }}
)

select
    {{ line_keys() }},
    kind,
    rulebook,
    pays_activated_demand and kind = 'demand_reduction' as is_paid,
    coalesce(scaled_injection_mw, meter_mw) as actual_mw,
    coalesce(schedules.mw, 0) as das_mw,
    prices.* exclude (operating_day, ptid, interval_end),
    day_ahead_source,
    meter_source,
    revenue_meter_source,
    event_source
from {{ ref('resource_events') }}
inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
inner join {{ source('raw', 'intervals') }} using (operating_day, interval_end)
inner join {{ source('raw', 'rulebooks') }} using (operating_day)
left join schedules using (operating_day, resource_id, hour_beginning)
left join {{ ref('stg_meter') }} using (operating_day, resource_id, interval_end)
left join {{ ref('scaled_meter') }} using (operating_day, resource_id, interval_end)
left join {{ ref('stg_real_time_prices') }} as prices using (operating_day, ptid, interval_end)
where kind in ('demand_reduction', 'special_case') and {{ during('reserve_activation') }}
