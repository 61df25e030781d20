select
    operating_day,
    'error' as severity,
    min(resource_source) as source,
    'zone' as column_name,
    resource_id || ' needs the real-time price of zone ' || zone || ' for ' || {{ which_hours() }}
    || '. Add NYISO''s whole ' || strftime(operating_day, '%Y%m%d') || 'realtime_zone.csv.' as message
from {{ ref('demand_reduction_hours') }}
where zone_lbmp_seconds is null and zone_ptid <> ptid
group by operating_day, resource_id, zone
