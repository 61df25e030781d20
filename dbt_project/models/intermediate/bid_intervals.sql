{{ config(materialized='by_day') }}

with hours as not materialized (
    select * exclude (interval_start, interval_end, seconds)
    from {{ ref('make_whole_hours') }}
    where bids_real_time and ({{ is_supplier() }} or {{ is_demand_side() }})
),

intervals as not materialized (
    select
        *,
        row_number() over (partition by operating_day order by interval_end) as position
    from {{ source('raw', 'intervals') }}
),

energy as not materialized (
    select
        operating_day,
        resource_id,
        interval_end,
        rt_lbmp_usd_per_mwh,
        rts_mw,
        agc_mw,
        actual_mw,
        is_estimate,
        rt_price_source,
        schedule_source,
        meter_source,
        revenue_meter_source,
        if(kind = 'der_aggregation', reduction_mw, 0) as metered_reduction_mw
    from {{ ref('supplier_intervals') }}
),

commitments as (
    select operating_day, resource_id, interval_end, commitment as stated_in_real_time, source as rt_commitment_source
    from {{ source('raw', 'commitments') }}
    inner join intervals using (operating_day)
    where market = 'real_time' and interval_end > starts_at and interval_end <= ends_at
),

bids as (
    select operating_day, resource_id, hour_beginning, da_bid, rt_bid from hours
),

products as (
    select
        operating_day,
        resource_id,
        interval_end,
        product,
        rt_ancillary_source,
        rt_ancillary_price_source,
        performance_source,
        product in ('spinning', 'regulation') or (product = 'thirty_minute' and rts_mw <> 0) as is_synchronized,
        {{ hourly_value('rt_mw - da_mw', 'rt_price_usd_per_mwh - ' ~ availability_bid('rt_bid')) }} as margin,
        -- What is lost by buying back an award is for margin assurance to pay, not the guarantee.
        if(rt_mw < da_mw, greatest(margin, 0), margin) as guarantee_margin,
        {{ hourly_value('movement_mw', 'movement_usd_per_mw * performance_index - rt_bid.movement_usd_per_mw') }}
            as movement_margin,
        {{ hourly_value(
            'da_mw - rt_mw', 'rt_price_usd_per_mwh - if(rt_mw < da_mw, ' ~ availability_bid('da_bid') ~ ', 0)'
        ) }} as lost_margin,
        case
            when product = 'regulation' and rt_mw > 0 and rt_bid.regulation_usd_per_mwh is null
                then 'regulation_usd_per_mwh'
            when movement_mw > 0 and rt_bid.movement_usd_per_mw is null then 'movement_usd_per_mw'
        end as blank_column
    from {{ ref('ancillary_intervals') }}
    inner join bids using (operating_day, resource_id, hour_beginning)
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    left join energy using (operating_day, resource_id, interval_end)
    where balances_ancillary_services
),

ancillary as (
    select
        operating_day,
        resource_id,
        interval_end,
        sum(guarantee_margin) filter (is_synchronized) as synchronized_margin,
        sum(guarantee_margin) as whole_margin,
        sum(movement_margin) as movement_margin,
        sum(lost_margin) filter (product <> 'regulation') as lost_reserve_margin,
        sum(lost_margin) filter (product = 'regulation') as lost_regulation_margin,
        min(blank_column) as blank_column,
        min(rt_ancillary_source) as rt_ancillary_source,
        min(rt_ancillary_price_source) as rt_ancillary_price_source,
        min(performance_source) as performance_source
    from products
    group by operating_day, resource_id, interval_end
),

joined as (
    select
        *,
        -- The Economic Operating Point. Where a step's price equals the LBMP, it is as near the base point as can be.
        least(
            greatest(
                rts_mw,
                rt_bid.first_mw,
                list_max([step.to_mw for step in rt_bid.steps if step.price < rt_lbmp_usd_per_mwh])
            ),
            coalesce(
                list_max([step.to_mw for step in rt_bid.steps if step.price <= rt_lbmp_usd_per_mwh]), rt_bid.first_mw
            )
        ) as economic_mw,
        max(position) filter ({{ during('large_reserve_pickup', 'max_gen_pickup') }}) over (
            partition by operating_day, resource_id order by interval_end
        ) as last_pickup_position,
        coalesce(
            has_supplemental_guarantee and position - last_pickup_position <= supplemental_intervals_after, false
        ) as is_supplemental
    from hours
    inner join intervals using (operating_day, hour_beginning)
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    left join energy using (operating_day, resource_id, interval_end)
    left join {{ ref('resource_events') }} using (operating_day, resource_id, interval_end)
    left join commitments using (operating_day, resource_id, interval_end)
    left join ancillary using (operating_day, resource_id, interval_end)
)

select
    {{ line_keys() }},
    first_hour,
    kind,
    rt_lbmp_usd_per_mwh,
    das_mw,
    rts_mw,
    agc_mw,
    actual_mw,
    metered_reduction_mw,
    economic_mw,
    is_supplemental,
    events,
    blank_column,
    case
        when coalesce(stated_in_real_time, stated_commitment) = 'local_reliability' then 'reliability'
        when stated_in_real_time is not null then stated_in_real_time
        when {{ during('reliability_dispatch') }} then 'reliability'
        when {{ during('out_of_merit', 'out_of_merit_withdrawal') }} then 'iso'
        when stated_commitment is not null then stated_commitment
        else if(rt_bid.bid_mode like 'self%', 'self', 'iso')
    end as commitment,
    coalesce(if(is_supplemental and {{ is_supplier() }}, whole_margin, synchronized_margin), 0)::decimal(28, 12)
        as net_ancillary_usd_per_hour,
    coalesce(movement_margin, 0)::decimal(28, 12) as net_movement_usd,
    coalesce(lost_reserve_margin, 0)::decimal(28, 12) as lost_reserve_usd_per_hour,
    coalesce(lost_regulation_margin, 0)::decimal(28, 12) as lost_regulation_usd_per_hour,
    das_mw <> 0 or coalesce(rts_mw, 0) <> 0 or rt_ancillary_source is not null as is_scheduled,
    is_estimate,
    rt_price_source,
    day_ahead_source,
    schedule_source,
    meter_source,
    revenue_meter_source,
    event_source,
    rt_bid_source,
    coalesce(rt_commitment_source, commitment_source) as commitment_source,
    rt_ancillary_source,
    rt_ancillary_price_source,
    performance_source
from joined
