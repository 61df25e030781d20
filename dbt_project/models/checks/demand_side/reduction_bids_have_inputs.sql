with hours as (
    select * from {{ ref('reduction_bid_hours') }}
),

shares as (
    select operating_day, resource_id, sum(share) as total_share, min(source) as share_source
    from {{ source('raw', 'demand_reduction_shares') }}
    group by all
),

faults as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        coalesce(bid_source, day_ahead_source) as source,
        'has no bid for ' as fault,
        '. Give reduction_usd_per_mwh in day_ahead_bids.' as advice
    from hours
    where bid_usd_per_mwh is null
    union all
    select
        operating_day,
        resource_id,
        hour_beginning,
        resource_source as source,
        'needs the day-ahead price of zone ' || zone || ' for ' as fault,
        '. Add NYISO''s ' || strftime(operating_day, '%Y%m%d') || 'damlbmp_zone.csv.' as advice
    from hours
    where da_lbmp_usd_per_mwh is null and zone is not null
    union all
    select
        operating_day,
        resource_id,
        hour_beginning,
        local_generation_source as source,
        'has more local generation than verified reduction in ' as fault,
        '. Give only the part of the reduction that local generators made.' as advice
    from hours
    where curtailed_mw_seconds < 0 and local_generation_mw > 0
    union all
    select
        operating_day,
        resource_id,
        hour_beginning,
        coalesce(share_source, resource_source) as source,
        'has a cost to share among the zones in ' as fault,
        if(
            total_share is null,
            ', but no shares. Add them to demand_reduction_shares.',
            ', but its shares add up to ' || {{ plain('total_share') }} || '. Make them add up to 1.'
        ) as advice
    from hours
    left join shares using (operating_day, resource_id)
    where (excess_usd <> 0 or waiver_usd <> 0) and total_share is distinct from 1
)

select
    operating_day,
    'error' as severity,
    min(source) as source,
    resource_id || ' ' || fault || {{ which_hours() }} || advice as message
from faults
group by operating_day, resource_id, fault, advice
