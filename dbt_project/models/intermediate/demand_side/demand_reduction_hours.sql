with scheduled as (
    select * from {{ ref('resource_hours') }}
    where kind = 'demand_reduction'
),

verified as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        sum(actual_mw * seconds)::decimal(18, 4) as verified_mw_seconds,
        bool_or(is_estimate) as is_estimate,
        min(meter_source) as meter_source,
        min(revenue_meter_source) as revenue_meter_source
    from {{ ref('resource_intervals') }}
    where kind = 'demand_reduction'
    group by all
),

hourly_prices as (
    select * from {{ ref('hourly_prices') }}
)

select
    scheduled.*,
    verified.* exclude (operating_day, resource_id, hour_beginning),
    has_demand_reduction_programme,
    bus.lbmp_seconds,
    bus.hourly_price_source,
    zonal.lbmp_seconds as zone_lbmp_seconds,
    zonal.losses_seconds as zone_losses_seconds,
    zonal.congestion_seconds as zone_congestion_seconds,
    zonal.hourly_price_source as zone_price_source
from scheduled
inner join {{ source('raw', 'rulebooks') }} using (operating_day)
left join verified using (operating_day, resource_id, hour_beginning)
left join hourly_prices as bus using (operating_day, ptid, hour_beginning)
left join hourly_prices as zonal
    on
        scheduled.operating_day = zonal.operating_day
        and scheduled.zone_ptid = zonal.ptid
        and scheduled.hour_beginning = zonal.hour_beginning
