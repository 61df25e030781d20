with hours as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        first_hour,
        customer_id,
        kind,
        das_with_bilaterals_mw,
        stated_commitment,
        rt_bid_mode,
        adjusts_regulation_revenue,
        day_ahead_source,
        rt_bid_source,
        commitment_source
    from {{ ref('make_whole_hours') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where bids_real_time and ({{ is_supplier() }} or {{ is_demand_side() }})
),

suppliers as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        interval_start,
        interval_end,
        seconds,
        rt_lbmp_usd_per_mwh,
        rts_mw,
        agc_mw,
        actual_mw,
        is_estimate,
        rt_price_source,
        schedule_source,
        meter_source,
        revenue_meter_source,
        if(kind = 'der_aggregation', reduction_mw, 0) as metered_reduction_mw,
        supplier_case = 'regulating' as is_regulating,
        supplier_case = 'start_up_unpaid' as is_unpaid,
        supplier_case = 'reserve_activation' or (supplier_case = 'pickup' and is_named_in_pickup) as is_called,
        case
            when is_regulating then agc_mw
            when is_unpaid then 0
            when supplier_case = 'general' and not is_unlimited then cap_mw
        end::decimal(18, 6) as most_settled_mw
    from {{ ref('supplier_intervals') }}
),

intervals as (
    select * from suppliers
    union all by name
    select intervals.*, resource_id
    from {{ source('raw', 'intervals') }} as intervals
    inner join {{ ref('stg_resources') }} using (operating_day)
    where {{ is_demand_side() }}
),

supplemental as (
    select *, true as is_in_event from {{ ref('supplemental_intervals') }}
),

joined as (
    select
        *,
        coalesce(is_in_event, false) as is_supplemental,
        -- 30-minute reserve is taken to be synchronized while energy is scheduled. A supplemental event counts all.
        case
            when is_supplemental and {{ is_supplier() }} then thirty_minute_margin + non_synchronized_margin
            when rts_mw <> 0 then thirty_minute_margin
            else 0
        end as other_margin,
        case
            when is_regulating and not adjusts_regulation_revenue then agc_mw
            when is_unpaid then 0
            -- Called on for energy before it has a base point, it is told to make what it makes.
            when is_called and rts_mw = 0 then greatest(actual_mw, 0)
            else rts_mw
        end as instructed_mw
    from intervals
    inner join hours using (operating_day, resource_id, hour_beginning)
    left join {{ ref('resource_events') }} using (operating_day, resource_id, interval_end)
    left join {{ ref('real_time_commitments') }} using (operating_day, resource_id, interval_end)
    left join supplemental using (operating_day, resource_id, interval_end)
    left join {{ ref('ancillary_margins') }} using (operating_day, resource_id, interval_end)
)

select
    {{ line_keys() }},
    first_hour,
    kind,
    rt_lbmp_usd_per_mwh,
    das_with_bilaterals_mw,
    rts_mw,
    instructed_mw,
    agc_mw,
    actual_mw,
    metered_reduction_mw,
    most_settled_mw,
    coalesce(is_regulating and adjusts_regulation_revenue, false) as is_adjusted,
    is_supplemental,
    events,
    blank_column,
    {{ who_committed() }} as commitment,
    coalesce(rt_ancillary_mw, 0)::decimal(14, 4) as rt_ancillary_mw,
    coalesce(synchronized_margin + other_margin, 0)::decimal(28, 12) as net_ancillary_usd_per_hour,
    coalesce(synchronized_gain + other_margin, 0)::decimal(28, 12) as ancillary_gain_usd_per_hour,
    coalesce(movement_margin, 0)::decimal(28, 12) as net_movement_usd,
    coalesce(lost_reserve_margin, 0)::decimal(28, 12) as lost_reserve_usd_per_hour,
    coalesce(lost_regulation_margin, 0)::decimal(28, 12) as lost_regulation_usd_per_hour,
    das_with_bilaterals_mw <> 0 or coalesce(instructed_mw, 0) <> 0 or rt_ancillary_source is not null as is_scheduled,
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
