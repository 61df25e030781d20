-- MST 4.4.2.5 and 4.4.2.6. The texts lack the two programmes' own prices, so those are assumed.
with intervals as (
    select
        *,
        emergency_floor_usd_per_mwh * 3600 as floor_seconds
    from {{ ref('special_case_intervals') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    left join {{ ref('hourly_prices') }} using (operating_day, ptid, hour_beginning)
),

{% set determinants %}
    balanced_mw as das_mw,  -- Its published name.
    converted_mw, settled_mw, {{ meter_determinants() }},
    day_ahead_source, ancillary_schedule_source, request_source as event_source
{% endset %}

as_supplier as (
    select
        {{ line_keys() }},
        'RT_DEMAND_SIDE_SUPPLY' as charge_code,
        {{ at_lbmp('settled_mw - balanced_mw', 'rt') }},
        -- demand_side_scheduled: With no request, its reduction settles up to its day-ahead energy schedule. [A]
        -- demand_side_converted: Its reduction settles as a supplier's, up to all that it sold day-ahead.
        if(request is null, 'demand_side_scheduled', 'demand_side_converted') as branch,
        {{ determinants }}
    from intervals
    where balanced_mw + converted_mw > 0
),

at_market_price as (
    select
        {{ line_keys() }},
        if(request = 'special_case_request', 'RT_SPECIAL_CASE', 'RT_EMERGENCY_REDUCTION') as charge_code,
        {{ at_hourly_lbmp('remaining_mw') }},
        -- special_case_reduction: What it reduced beyond its schedules is paid the hour's real-time price. [A]
        -- emergency_at_price: What it reduced beyond its schedules is paid the hour's price, which meets the floor. [A]
        if(request = 'special_case_request', 'special_case_reduction', 'emergency_at_price') as branch,
        {{ determinants }}
    from intervals
    where request = 'special_case_request' or (request = 'emergency_demand_response' and lbmp_seconds >= floor_seconds)
),

at_floor as (
    select
        {{ line_keys() }},
        'RT_EMERGENCY_REDUCTION' as charge_code,
        {{ at_price('remaining_mw', 'emergency_floor_usd_per_mwh') }},
        -- emergency_at_floor: The hour's price is below the emergency floor, so the floor is paid. [A]
        'emergency_at_floor' as branch,
        hourly_price_source,
        {{ determinants }}
    from intervals
    where request = 'emergency_demand_response' and lbmp_seconds < floor_seconds
)

select * from as_supplier  -- noqa: AM07
union all by name
select * from at_market_price
union all by name
select * from at_floor
