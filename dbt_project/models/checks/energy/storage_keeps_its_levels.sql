-- MST 4.2.1.3.1 and 4.2.1.3.4. Assumption: the round trip's loss is taken on the way in.
{% set allowed_mwh = 0.1 %}

with hours as (
    select bids.*, hour_beginning
    from {{ source('raw', 'day_ahead_bids') }} as bids
    inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
    inner join {{ source('raw', 'hours') }} using (operating_day)
    where kind = 'storage' and starts_at <= hour_beginning and ends_at >= hour_end
),

schedules as (
    select operating_day, resource_id, hour_beginning, das_mw + coalesce(day_ahead_bilateral_mw, 0) as scheduled_mw
    from {{ ref('resource_hours') }}
    where kind = 'storage'
),

levels as (
    select
        *,
        arg_min_null(beginning_energy_mwh, hour_beginning) over the_day
        - sum(scheduled_mw * if(scheduled_mw < 0, coalesce(round_trip_efficiency, 1), 1))
            over (the_day order by hour_beginning) as level_mwh,
        count(*) filter (scheduled_mw < 0 and round_trip_efficiency is null) over the_day = 0 as knows_losses
    from hours
    inner join schedules using (operating_day, resource_id, hour_beginning)
    window the_day as (partition by operating_day, resource_id)
)

select
    operating_day,
    'warning' as severity,
    min(source) as source,
    'beginning_energy_mwh' as column_name,
    resource_id || '''s day-ahead schedule takes it beyond its storage limits in ' || {{ which_hours() }}
    || '. Check the schedule and the levels against 4.2.1.3.4.' as message
from levels
where
    level_mwh < lower_storage_mwh - {{ allowed_mwh }}
    or (knows_losses and level_mwh > upper_storage_mwh + {{ allowed_mwh }})
group by operating_day, resource_id
union all
select
    operating_day,
    'warning' as severity,
    max(source) as source,
    'energy_level_mode' as column_name,
    resource_id || ' changes who manages its Energy Level within the day-ahead market''s day. Check it against '
    || '4.2.1.3.1.' as message
from hours
group by operating_day, resource_id
having count(distinct energy_level_mode) > 1
