-- A whole market takes Storm Watch Costs out of the residual, so Zone J's shares must bring all of them back.
with months as (
    {{ month_ends() }}
),

storms as (
    select last_day(held_day) as operating_day, held_day, min(constraint_source) as constraint_source
    from {{ ref('storm_spans') }}
    where lost_flow_mw > 0 and price_usd_per_mwh > 0
    group by held_day
),

days as (
    select
        operating_day,
        held_day,
        coalesce(sum(share::decimal(9, 8)), 0) as zone_share,
        bool_or(kind = 'iso') as is_whole_market,
        coalesce(min(source), min(constraint_source)) as source
    from storms
    semi join months using (operating_day)
    inner join {{ ref('month_holders') }} using (operating_day, held_day)
    left join {{ source('raw', 'storm_watch_shares') }} using (operating_day, resource_id)
    group by operating_day, held_day
)

select
    operating_day,
    'error' as severity,
    min(source) as source,
    'the shares in storm_watch_shares add up to ' || {{ plain('zone_share') }} || ' for the storm of ' || min(held_day)
    || if(
        is_whole_market,
        '. In a whole market Zone J bears all of its costs, so make them add up to exactly 1.',
        '. Lower them to 1 or less.'
    ) as message
from days
inner join {{ source('raw', 'rulebooks') }} using (operating_day)
where has_storm_watch_charge and (zone_share > 1 or (is_whole_market and zone_share < 1))
group by operating_day, zone_share, is_whole_market
