{{ config(materialized='by_day') }}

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
    where kind in ('import', 'export', 'hub_poi', 'hub_pow')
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

scheduled as (
    select
        resources.*,
        hours.hour_beginning,
        hours.hour_beginning as interval_start,
        hours.hour_end as interval_end,
        3600 as seconds,
        day_ahead.source as day_ahead_source,
        coalesce(day_ahead.mw, 0) as das_mw,
        case
            when {{ is_supplier() }} or kind = 'load' then true
            when traded_in_real_time.resource_id is not null then true
            else das_mw <> 0 and kind not in ('hub_poi', 'hub_pow')
        end as settles_in_real_time
    from resources
    inner join hours using (operating_day)
    left join day_ahead using (operating_day, resource_id, hour_beginning)
    left join traded_in_real_time using (operating_day, resource_id, hour_beginning)
)

select *
from scheduled
left join prices using (operating_day, ptid, hour_beginning)
where settles_in_real_time or das_mw <> 0
