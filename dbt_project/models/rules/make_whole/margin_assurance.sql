{{ config(meta={'needs': ['real_time_bids']}) }}

-- MST 4.6.5 and 4.5.2.3. The formula and most conditions are Attachment J's, and are assumed.
with hours as (
    select operating_day, resource_id, hour_beginning, da_bid, rt_bid, da_bid_source, da_ancillary_source
    from {{ ref('make_whole_hours') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where has_margin_assurance and bids_day_ahead and (has_award or (das_mw <> 0 and {{ is_supplier() }}))
),

limits as (
    select operating_day, resource_id, interval_end, undergeneration_limit_mw
    from {{ source('python_determinants', 'undergeneration_limits') }}
),

capacity_limits as (
    select operating_day, resource_id, hour_beginning, capacity_limit_source from {{ ref('capacity_limited_hours') }}
),

-- A demand-side resource has reserves and regulation only.
intervals as (
    select
        * replace (if({{ is_supplier() }}, das_mw, 0) as das_mw),
        coalesce(rt_bid.bid_mode like '%flexible', true) as is_flexible
    from {{ ref('make_whole_intervals') }}
    inner join hours using (operating_day, resource_id, hour_beginning)
    left join limits using (operating_day, resource_id, interval_end)
    left join capacity_limits using (operating_day, resource_id, hour_beginning)
),

cases as (
    select
        *,
        case
            when not {{ is_supplier() }} then 0
            when rts_mw < das_mw and rts_mw < economic_mw
                then least(greatest(rts_mw, least(delivered_mw, economic_mw)), das_mw)
            when rts_mw < das_mw then least(rts_mw, greatest(delivered_mw, economic_mw), das_mw)
            when rts_mw >= economic_mw and economic_mw >= das_mw
                then greatest(least(rts_mw, greatest(delivered_mw, economic_mw)), das_mw)
            else greatest(rts_mw, least(delivered_mw, economic_mw), das_mw)
        end as assured_mw,
        {{ during('energy_limited') }} as is_energy_limited,
        case
            -- damap_wind_or_solar: Wind and solar have no margin assurance. [A]
            when kind in ('wind', 'solar') then 'damap_wind_or_solar'
            -- damap_not_flexible: It was not bid flexible, moved out of merit or reduced for an energy limit. [A]
            when
                not is_flexible
                and not is_energy_limited
                and not {{ during('out_of_merit', 'out_of_merit_withdrawal', 'reliability_dispatch') }}
                then 'damap_not_flexible'
            -- damap_capacity_limited: It asked for a capacity limit, and bears that imbalance itself (4.5.2.3). [A]
            when capacity_limit_source is not null and not is_energy_limited then 'damap_capacity_limited'
            -- damap_no_formula: NOT COMPUTED. It was scheduled to withdraw in this hour, for which no formula is known.
            when bool_or(das_mw < 0 or rts_mw < 0) over (partition by operating_day, resource_id, hour_beginning)
                then 'damap_no_formula'
            -- damap_derated: It was derated, or bid a limit below its schedule, so the loss is its own. [A]
            when ({{ during('uol_reduced') }} or rt_bid.emergency_uol_mw < das_mw) and not is_energy_limited
                then 'damap_derated'
            -- damap_reduction_ineligible: Its reductions earn no energy payment, and so no margin assurance (4.5.7.2).
            when reduction_mw > coalesce(eligible_mw, 0) then 'damap_reduction_ineligible'
            -- damap_undergenerating: Its output was below its under-generation limit. [A]
            when delivered_mw < undergeneration_limit_mw and undergeneration_limit_mw > 0 then 'damap_undergenerating'
        end as exclusion
    from intervals
),

margins as (
    select
        *,
        coalesce(rts_mw < das_mw, false) as is_reduced,
        if({{ is_supplier() }}, rt_lbmp_usd_per_mwh, 0) as lbmp_usd_per_mwh,
        case
            when is_reduced then {{ cost_of_moving('da_bid', 'das_mw', 'assured_mw') }}
            else {{ cost_of_moving('rt_bid', 'das_mw', 'assured_mw') }}
        end as bid_change_usd_per_hour
    from cases
),

shortfalls as (
    select
        *,
        {{ hourly_value('das_mw - assured_mw', 'lbmp_usd_per_mwh') }} + bid_change_usd_per_hour as energy_loss,
        -- A loss on output above the schedule is the real-time guarantee's to pay.
        if(is_reduced, 0, greatest(energy_loss, 0)) as extra_output_loss_usd_per_hour,
        (energy_loss - extra_output_loss_usd_per_hour + lost_reserve_usd_per_hour + lost_regulation_usd_per_hour)
        * seconds as exact_shortfall
    from margins
)

select
    {{ line_keys() }},
    'DAMAP' as charge_code,
    -- damap_reduced: It was dispatched below its schedule, and the margin that it lost is paid. [A]
    -- damap_not_reduced: Its energy was not reduced. Any gain on more of it offsets the hour's lost margin. [A]
    -- damap_margin_kept: Over the hour it lost no day-ahead margin, so nothing is due. [A]
    {{ guarantee('hour_beginning', "if(is_reduced, 'damap_reduced', 'damap_not_reduced')", "'damap_margin_kept'") }},
    das_mw,
    assured_mw,
    lbmp_usd_per_mwh,
    bid_change_usd_per_hour,
    extra_output_loss_usd_per_hour,
    lost_reserve_usd_per_hour,
    lost_regulation_usd_per_hour,
    rts_mw,
    actual_mw,
    economic_mw,
    undergeneration_limit_mw,
    events,
    is_estimate,
    rt_price_source,
    day_ahead_source,
    schedule_source,
    meter_source,
    revenue_meter_source,
    event_source,
    threshold_source,
    da_bid_source,
    rt_bid_source,
    capacity_limit_source,
    da_ancillary_source,
    rt_ancillary_source,
    rt_ancillary_price_source
from shortfalls
