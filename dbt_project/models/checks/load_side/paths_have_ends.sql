with paths as (
    select operating_day, resource_id, kind, source_ptid, resource_source from {{ ref('stg_resources') }}
    where kind in ('transmission', 'tcc')
),

periods as (
    select * exclude (kind) from {{ ref('path_periods') }}
),

faults as (
    select
        operating_day,
        resource_source as source,
        'source_ptid' as column_name,
        resource_id || ' is of kind ' || kind || ', which runs from a source to its ptid. '
        || 'Fill in the source.' as message
    from paths
    where source_ptid is null
    union all
    select
        operating_day,
        resource_source as source,
        'source_ptid' as column_name,
        'PTID ' || source_ptid || ' (the source of ' || resource_id || ') has no ' || replace(market, '_', '-')
        || ' price from ' || eastern(min(interval_start)) || '. Check the PTID, or add NYISO''s file.' as message
    from periods
    inner join paths using (operating_day, resource_id)
    where origin_usd_per_mwh is null and source_ptid is not null
    group by operating_day, resource_id, source_ptid, resource_source, market
    union all
    select
        operating_day,
        min(schedule_source) as source,
        'mw' as column_name,
        resource_id || '''s real-time schedule covers only part of ' || {{ which_intervals() }}
        || '. Give its MW for the rest too.' as message
    from periods
    where market = 'real_time' and rts_mw is null
    group by operating_day, resource_id
)

select *, 'error' as severity from faults
