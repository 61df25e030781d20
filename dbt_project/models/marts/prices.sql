with locations as (
    select operating_day, ptid from {{ source('raw', 'named_locations') }}
    union distinct
    select operating_day, zone_ptid from {{ ref('stg_resources') }}
),

real_time as (
    select
        operating_day,
        ptid,
        hour_beginning,
        divide_to_6_places(lbmp_seconds, 3600) as rt_lbmp_usd_per_mwh,
        divide_to_6_places(losses_seconds, 3600) as rt_losses_usd_per_mwh,
        divide_to_6_places(congestion_seconds, 3600) as rt_congestion_usd_per_mwh
    from {{ ref('hourly_prices') }}
)

select * exclude (hour_end, da_price_source)
from locations
inner join {{ source('raw', 'hours') }} using (operating_day)
left join {{ ref('stg_day_ahead_prices') }} using (operating_day, ptid, hour_beginning)
left join real_time using (operating_day, ptid, hour_beginning)
where ptid is not null
