with intervals as (
    select * from {{ source('raw', 'intervals') }}
),

awards as (
    select operating_day, resource_id, product, intervals.interval_end, da_mw, da_ancillary_source
    from {{ ref('ancillary_hours') }}
    inner join intervals using (operating_day, hour_beginning)
),

schedules as (
    {{ by_product(source('raw', 'real_time_ancillary_schedules'), 'mw', 'given_mw') }}
),

scheduled as (
    select
        operating_day,
        resource_id,
        product,
        interval_end,
        coalesce(da_mw, 0) as da_mw,
        -- Silence means "not scheduled" only where there is no award to balance.
        if(is_complete or da_mw is null, given_mw, null) as scheduled_mw,
        da_ancillary_source,
        source as rt_ancillary_source
    from awards
    full join schedules using (operating_day, resource_id, product, interval_end)
    where da_mw > 0 or given_mw > 0
),

-- 4.4.3.1: these set all regulation schedules to zero, whichever zone or resource they are called for.
pickups as (
    select operating_day, interval_end, 'regulation' as product, min(source) as pickup_source
    from {{ source('raw', 'events') }}
    inner join intervals using (operating_day)
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where
        event in ('large_reserve_pickup', 'small_reserve_pickup', 'max_gen_pickup')
        and pickups_suspend_regulation and interval_end > starts_at and interval_end <= ends_at
    group by operating_day, interval_end
),

-- 4.4.2.5 and 4.4.2.6: a request turns a Special Case Resource's awards into reductions, and it may offer no more.
conversions as (
    select operating_day, resource_id, hour_beginning, request_source as conversion_source
    from {{ ref('resource_hours') }}
    where request is not null
),

performance as (
    select
        operating_day,
        resource_id,
        interval_end,
        'regulation' as product,
        performance_index::decimal(5, 4) as performance_index,
        source as performance_source,
        case
            when not pays_regulation_movement or operating_day < regulation_movement_begins then 0
            when movement_mw = 0 or (starts_at = interval_start and ends_at = interval_end) then movement_mw
        end::decimal(14, 4) as movement_mw
    from {{ source('raw', 'regulation_performance') }}
    inner join intervals using (operating_day)
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where starts_at <= interval_start and ends_at >= interval_end
),

day_ahead_prices as (
    select operating_day, ptid as zone_ptid, hour_beginning, product, da_price_usd_per_mwh, source
    from ({{ by_product(source('raw', 'day_ahead_ancillary_prices'), 'usd_per_mwh', 'da_price_usd_per_mwh') }})
    where is_complete
),

real_time_prices as (
    select operating_day, ptid as zone_ptid, interval_end, product, rt_price_usd_per_mwh, movement_usd_per_mw, source
    from ({{ by_product(source('raw', 'real_time_ancillary_prices'), 'usd_per_mwh', 'rt_price_usd_per_mwh') }})
    where is_complete
)

select
    {{ line_keys() }},
    product,
    da_mw,
    if(pickup_source is null and conversion_source is null, scheduled_mw, 0) as rt_mw,
    da_price_usd_per_mwh,
    rt_price_usd_per_mwh,
    movement_mw,
    performance_index,
    if(product = 'regulation', movement_usd_per_mw, null) as movement_usd_per_mw,
    da_ancillary_source,
    rt_ancillary_source,
    day_ahead_prices.source as da_ancillary_price_source,
    real_time_prices.source as rt_ancillary_price_source,
    performance_source,
    pickup_source,
    conversion_source
from scheduled
inner join intervals using (operating_day, interval_end)
inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
left join pickups using (operating_day, interval_end, product)
left join conversions using (operating_day, resource_id, hour_beginning)
left join performance using (operating_day, resource_id, interval_end, product)
left join day_ahead_prices using (operating_day, zone_ptid, hour_beginning, product)
left join real_time_prices using (operating_day, zone_ptid, interval_end, product)
where {{ may_provide_ancillary() }}
