with day_ahead as (
    select
        operating_day,
        min(resource_source) as source,
        'PTID ' || ptid || ' (' || min(resource_id) || ') has no day-ahead price from '
        || eastern(min(hour_beginning)) || '. Check the PTID, or add NYISO''s '
        || strftime(operating_day, '%Y%m%d') || 'damlbmp_' || if(is_priced_at_zone, 'zone', 'gen')
        || '.csv.' as message
    from {{ ref('resource_hours') }}
    where das_mw <> 0 and da_lbmp_usd_per_mwh is null and ptid is not null
    group by operating_day, ptid, is_priced_at_zone
),

unpriced as (
    select operating_day, resource_id, interval_end
    from {{ ref('resource_intervals') }}
    where rt_lbmp_usd_per_mwh is null
),

real_time as (
    select
        operating_day,
        min(resource_source) as source,
        'PTID ' || ptid || ' (' || min(resource_id) || ') has no real-time price for '
        || count(distinct interval_end) || ' of the day''s intervals, the first ending '
        || eastern(min(interval_end)) || '. Check the PTID, or add NYISO''s whole '
        || strftime(operating_day, '%Y%m%d') || 'realtime_' || if(is_priced_at_zone, 'zone', 'gen')
        || '.csv.' as message
    from unpriced
    inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
    where ptid is not null
    group by operating_day, ptid, is_priced_at_zone
)

select
    *,
    'error' as severity,
    'ptid' as column_name
from (
    select * from day_ahead
    union all
    select * from real_time
) as both_markets
