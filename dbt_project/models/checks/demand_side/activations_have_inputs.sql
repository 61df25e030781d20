with faults as (
    select
        *,
        case
            when not is_paid then ', for whose energy ' || rulebook || ' pays a ' || kind || ' nothing (4.6.3).'
            when actual_mw is null then ', but has no meter reading. Add the reduction to a meter file.'
            when rt_lbmp_usd_per_mwh is null then ', but has no real-time price. Check its PTID.'
        end as fault
    from {{ ref('activated_intervals') }}
)

select
    operating_day,
    if(is_paid, 'error', 'warning') as severity,
    min(event_source) as source,
    resource_id || ' had its reserves activated in ' || {{ which_intervals() }} || fault as message
from faults
where fault is not null
group by operating_day, resource_id, is_paid, fault
