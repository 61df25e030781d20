-- One row for each resource with real-time bids and RTD interval in which it has reserves or regulation, with
-- what it made on them against its bids, in dollars an hour.
with products as (
    select unnest(['spinning', 'non_synchronized', 'thirty_minute', 'regulation']) as product
),

bids as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        product,
        balances_ancillary_services,
        availability_bid(da_bid, product) as da_bid_usd_per_mwh,
        -- 4.23 of 2001 nets a bid only if there is one.
        coalesce(availability_bid(rt_bid, product), if(balances_ancillary_services, null, 0)) as rt_bid_usd_per_mwh,
        rt_bid.movement_usd_per_mw as movement_bid_usd_per_mw
    from {{ ref('make_whole_hours') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    cross join products
    where bids_real_time
),

changes as (
    select
        *,
        -- The 2001 text buys nothing back.
        if(balances_ancillary_services or rt_mw > da_mw, rt_mw - da_mw, 0) as added_mw,
        rt_price_usd_per_mwh - rt_bid_usd_per_mwh as rt_margin_usd_per_mwh
    from {{ ref('ancillary_intervals') }}
    inner join bids using (operating_day, resource_id, hour_beginning, product)
),

margins as (
    select
        *,
        -- What is lost by buying back an award is for margin assurance to pay, not the guarantee.
        hourly_value(added_mw, if(added_mw < 0, least(rt_margin_usd_per_mwh, 0), rt_margin_usd_per_mwh))
            as margin,
        hourly_value(-added_mw, case
            when added_mw < 0 then rt_price_usd_per_mwh - da_bid_usd_per_mwh
            when product = 'regulation' then greatest(rt_margin_usd_per_mwh, 0)
            else rt_price_usd_per_mwh
        end) as lost_margin,
        if(
            movement_mw > 0,
            hourly_value(movement_mw, movement_usd_per_mw * performance_index - movement_bid_usd_per_mw),
            0
        ) as movement_margin,
        case
            when rt_mw > 0 and rt_bid_usd_per_mwh is null and product = 'regulation' then 'regulation_usd_per_mwh'
            when movement_mw > 0 and movement_bid_usd_per_mw is null then 'movement_usd_per_mw'
        end as blank_column
    from changes
)

select
    operating_day,
    resource_id,
    interval_end,
    sum(rt_mw) as rt_ancillary_mw,
    sum(if(product in ('spinning', 'regulation'), margin, 0)) as synchronized_margin,
    sum(if(product = 'thirty_minute', margin, 0)) as thirty_minute_margin,
    sum(if(product = 'non_synchronized', margin, 0)) as non_synchronized_margin,
    sum(movement_margin) as movement_margin,
    sum(if(product = 'regulation', 0, lost_margin)) as lost_reserve_margin,
    sum(if(product = 'regulation', lost_margin, 0)) as lost_regulation_margin,
    sum(if(product in ('spinning', 'regulation'), greatest(margin, 0), 0)) as synchronized_gain,
    min(blank_column) as blank_column,
    min(rt_ancillary_source) as rt_ancillary_source,
    min(rt_ancillary_price_source) as rt_ancillary_price_source,
    min(performance_source) as performance_source
from margins
group by operating_day, resource_id, interval_end
