select
    operating_day,
    'error' as severity,
    min(resource_source) as source,
    'zone' as column_name,
    resource_id || ' withdrew for its host load in ' || {{ which_intervals() }} || if(
        zone is null,
        ', but has no zone to price that. Fill it in.',
        ', but zone ' || zone || ' has no real-time price then. Add NYISO''s whole '
        || strftime(operating_day, '%Y%m%d') || 'realtime_zone.csv.'
    ) as message
from {{ ref('host_load_intervals') }}
where rt_lbmp_usd_per_mwh is null
group by operating_day, resource_id, zone
