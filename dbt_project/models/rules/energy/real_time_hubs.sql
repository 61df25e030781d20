-- MST 4.5.5 and 4.5.6: MW bid in real time, at the hourly integrated LBMP of the hub's zone.
with hubs as (
    select * from {{ ref('resource_intervals') }}
    where kind in ('hub_poi', 'hub_pow') and rts_mw <> 0
),

locations as (
    select operating_day, resource_id, ptid from {{ ref('stg_resources') }}
)

select
    {{ line_keys() }},
    'RT_HUB' as charge_code,
    {{ at_hourly_lbmp("if(kind = 'hub_poi', -rts_mw, rts_mw)") }},
    -- hub_is_source: The hub is the point of injection, so its owner pays the hour's price.
    -- hub_is_sink: The hub is the point of withdrawal, so its owner is paid the hour's price.
    if(kind = 'hub_poi', 'hub_is_source', 'hub_is_sink') as branch,
    rts_mw,
    schedule_source
from hubs
inner join locations using (operating_day, resource_id)
left join {{ ref('hourly_prices') }} using (operating_day, ptid, hour_beginning)
