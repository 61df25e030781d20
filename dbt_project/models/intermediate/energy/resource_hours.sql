with resources as (
    select * from {{ ref('stg_resources') }}
),

hours as (
    select * from {{ source('raw', 'hours') }}
),

day_ahead as (
    select * from {{ source('raw', 'day_ahead_schedules') }}
),

prices as (
    select * from {{ ref('stg_day_ahead_prices') }}
),

transactions as (
    select * from resources
    where kind in ('import', 'export', 'hub_poi', 'hub_pow', 'transmission')
),

traded_in_real_time as (
    select operating_day, resource_id, hour_beginning
    from transactions
    inner join {{ source('raw', 'real_time_schedules') }} using (operating_day, resource_id)
    inner join {{ source('raw', 'intervals') }} using (operating_day, interval_end)
    where mw <> 0
    union distinct
    select operating_day, resource_id, hour_beginning
    from transactions
    inner join {{ source('raw', 'failed_transactions') }} using (operating_day, resource_id)
    inner join hours using (operating_day)
    where starts_at < hour_end and ends_at > hour_beginning and within_control
),

bilaterals as (
    select
        operating_day,
        resource_id,
        starts_at as hour_beginning,
        sum(if(market = 'day_ahead', mw, 0))::decimal(14, 4) as day_ahead_bilateral_mw,
        sum(if(market = 'real_time', mw, 0))::decimal(14, 4) as real_time_bilateral_mw,
        min(source) + least(count(*) - 1, 999) as bilateral_source
    from {{ source('raw', 'bilateral_schedules') }}
    inner join resources using (operating_day, resource_id)
    where {{ is_supplier() }} or kind = 'load'
    group by operating_day, resource_id, starts_at
),

capacity_limits as (
    select operating_day, resource_id, hour_beginning, energy_mw as obligation_mw, capacity_limit_source
    from {{ ref('capacity_limited_hours') }}
),

-- 4.4.2.5 and 4.4.2.6 convert whole hours. An event that names the resource wins over one that does not.
covering_requests as (
    select operating_day, resources.resource_id, hour_beginning, event, source
    from {{ source('raw', 'events') }} as events
    inner join resources using (operating_day)
    inner join hours using (operating_day)
    where
        kind = 'special_case' and event in ('special_case_request', 'emergency_demand_response')
        and starts_at < hour_end and ends_at > hour_beginning
        and coalesce(events.resource_id = resources.resource_id, events.zone is null or events.zone = resources.zone)
    qualify
        rank() over (
            partition by operating_day, resources.resource_id, hour_beginning order by events.resource_id is null
        ) = 1
),

requests as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        if(min(event) = max(event), min(event), 'both') as request,
        min(source) as request_source
    from covering_requests
    group by all
),

scheduled as (
    select
        resources.*,
        hours.hour_beginning,
        hours.hour_beginning as interval_start,
        hours.hour_end as interval_end,
        3600 as seconds,
        day_ahead.source as day_ahead_source,
        bilaterals.* exclude (operating_day, resource_id, hour_beginning),
        obligation_mw,
        capacity_limit_source,
        request,
        request_source,
        coalesce(day_ahead.mw, 0) as das_mw,
        -- 4.5: bilaterals count as scheduled. 4.5.2.3: a capacity limit leaves only the approved obligation.
        (
            coalesce(obligation_mw, das_mw + coalesce(day_ahead_bilateral_mw, 0)) + coalesce(real_time_bilateral_mw, 0)
        )::decimal(14, 4) as balanced_mw,
        case
            when {{ is_supplier() }} or kind in ('load', 'controllable_line') then true
            when traded_in_real_time.resource_id is not null or request is not null then true
            else das_mw <> 0 and kind not in ('hub_poi', 'hub_pow', 'tcc')
        end as settles_in_real_time
    from resources
    inner join hours using (operating_day)
    left join day_ahead using (operating_day, resource_id, hour_beginning)
    left join traded_in_real_time using (operating_day, resource_id, hour_beginning)
    left join bilaterals using (operating_day, resource_id, hour_beginning)
    left join capacity_limits using (operating_day, resource_id, hour_beginning)
    left join requests using (operating_day, resource_id, hour_beginning)
)

select *
from scheduled
left join prices using (operating_day, ptid, hour_beginning)
where settles_in_real_time or das_mw <> 0
