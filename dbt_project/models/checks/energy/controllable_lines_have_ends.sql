with lines as (
    select operating_day, resource_id, ptid, withdrawal_ptid, coalesce(line.source, resource_source) as source
    from {{ ref('stg_resources') }}
    left join {{ source('raw', 'controllable_lines') }} as line using (operating_day, resource_id)
    where kind = 'controllable_line'
)

select
    operating_day,
    'error' as severity,
    source,
    resource_id || if(
        withdrawal_ptid is null,
        ' has no sending end. Add a row to controllable_lines.',
        ' has both ends at PTID ' || ptid || '. Give the sending end as withdrawal_ptid.'
    ) as message
from lines
where withdrawal_ptid is null or withdrawal_ptid = ptid
union all
select
    operating_day,
    'error' as severity,
    min(line_source) as source,
    resource_id || '''s sending end, PTID ' || ptid || ', has no ' || if(market = 'DA', 'day-ahead', 'real-time')
    || ' price for ' || {{ which_intervals() }} || '. Check the PTID, or add NYISO''s file.' as message
from {{ ref('controllable_line_ends') }}
where
    line_end = 'withdrawal' and ptid is not null
    and if(market = 'DA', da_lbmp_usd_per_mwh, rt_lbmp_usd_per_mwh) is null
group by operating_day, resource_id, ptid, market
