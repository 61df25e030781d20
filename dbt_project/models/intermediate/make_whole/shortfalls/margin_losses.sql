-- One row for each RTD interval of margin_hours: the day-ahead margin lost, and why it is not assured if it is not.
-- The formula and most conditions are Attachment J's, and are assumed.
with limits as (
    select operating_day, resource_id, interval_end, undergeneration_limit_mw, may_lag_further
    from {{ source('python_determinants', 'undergeneration_limits') }}
),

ineligible as (
    select operating_day, resource_id, interval_end, true as has_ineligible_mw from {{ ref('ineligible_reductions') }}
),

withdrawals as (
    select distinct operating_day, resource_id, hour_beginning, true as withdraws
    from {{ ref('bid_intervals') }}
    where (das_mw < 0 or rts_mw < 0) and {{ is_supplier() }}
),

hours as (
    select
        * exclude (customer_id, da_bid, rt_bid),
        da_bid.normal_uol_mw as da_normal_uol_mw,
        {{ curve('da_bid') }},
        {{ curve('rt_bid') }}
    from {{ ref('margin_hours') }}
),

intervals as (
    select
        * replace (scheduled_mw as das_mw),
        coalesce(rts_mw < scheduled_mw, false) as is_reduced,
        if({{ is_supplier() }}, rt_lbmp_usd_per_mwh, 0) as lbmp_usd_per_mwh,
        {{ economic_point('rt_bid', 'rt_lbmp_usd_per_mwh', 'rts_mw') }} as economic_mw,
        {{ during('energy_limited') }} as is_energy_limited
    from {{ ref('make_whole_intervals') }}
    inner join hours using (operating_day, resource_id, hour_beginning)
    left join withdrawals using (operating_day, resource_id, hour_beginning)
    left join ineligible using (operating_day, resource_id, interval_end)
    left join limits using (operating_day, resource_id, interval_end)
),

cases as (
    select
        *,
        case
            when not {{ is_supplier() }} then 0
            when is_reduced and rts_mw < economic_mw
                then least(greatest(rts_mw, least(followed_mw, economic_mw)), das_mw)
            when is_reduced then least(rts_mw, greatest(followed_mw, economic_mw), das_mw)
            when rts_mw >= economic_mw and economic_mw >= das_mw
                then greatest(least(rts_mw, greatest(followed_mw, economic_mw)), das_mw)
            else greatest(rts_mw, least(followed_mw, economic_mw), das_mw)
        end::decimal(18, 6) as limit_mw,
        case
            -- damap_wind_or_solar: Wind and solar have no margin assurance. [A]
            when kind in ('wind', 'solar') then 'damap_wind_or_solar'
            -- damap_energy_limit_unmet: It asked for an energy limit outside the conditions of 4.5.2.3.
            when
                is_energy_limited
                and (not may_be_energy_limited or (not is_flexible and rts_mw + rt_ancillary_mw < da_normal_uol_mw))
                then 'damap_energy_limit_unmet'
            -- damap_not_flexible: It was not bid flexible, moved out of merit or reduced for an energy limit. [A]
            when
                not is_flexible
                and not is_energy_limited
                and not {{ during('out_of_merit', 'out_of_merit_withdrawal', 'reliability_dispatch') }}
                then 'damap_not_flexible'
            -- damap_capacity_limited: It asked for a capacity limit, and bears that imbalance itself (4.5.2.3). [A]
            when capacity_limit_source is not null and not is_energy_limited then 'damap_capacity_limited'
            -- damap_no_formula: NOT COMPUTED. It was scheduled to withdraw in this hour, for which no formula is known.
            when withdraws then 'damap_no_formula'
            -- damap_derated: It was derated, or bid a limit below all that it had sold, so the loss is its own. [A]
            when ({{ during('uol_reduced') }} or lowered_own_limit) and not is_energy_limited then 'damap_derated'
            -- damap_bid_raised: It raised its own bid for what it had sold, so the loss is its own. [A]
            when
                raised_energy_bid
                or (raised_start_up_bid and rts_mw = 0)
                or (raised_regulation_bid and lost_regulation_usd_per_hour > 0)
                then 'damap_bid_raised'
            -- damap_reduction_ineligible: Its reductions earn no energy payment, and so no margin assurance (4.5.7.2).
            when has_ineligible_mw then 'damap_reduction_ineligible'
            -- damap_undergenerating: Its output was below its under-generation limit. [A]
            when followed_mw < undergeneration_limit_mw and undergeneration_limit_mw > 0 then 'damap_undergenerating'
        end as exclusion
    from intervals
),

changes as (
    select
        *,
        case
            when limit_mw = das_mw then 0
            when is_reduced then {{ cost_at('da_bid', 'limit_mw') }} - da_scheduled_cost_usd
            else {{ cost_at('rt_bid', 'limit_mw') }} - rt_scheduled_cost_usd
        end as change_at_limit,
        if(is_reduced and limit_mw > rts_mw, {{ cost_at('da_bid', 'rts_mw') }} - da_scheduled_cost_usd, null)
            as change_if_following
    from cases
),

-- Straying above a lowered base point never earns more than following it would.
costs as (
    select
        *,
        change_at_limit - change_if_following > {{ hourly_value('limit_mw - rts_mw', 'lbmp_usd_per_mwh') }}
            as gains_by_straying,
        if(gains_by_straying, rts_mw, limit_mw)::decimal(18, 6) as assured_mw,
        if(gains_by_straying, change_if_following, change_at_limit) as bid_change_usd_per_hour
    from changes
),

energy as (
    select *, {{ hourly_value('das_mw - assured_mw', 'lbmp_usd_per_mwh') }} + bid_change_usd_per_hour as energy_loss
    from costs
),

shortfalls as (
    select
        *,
        -- A loss on output above the schedule is the real-time guarantee's to pay.
        if(is_reduced, 0, greatest(energy_loss, 0)) as extra_output_loss_usd_per_hour,
        (energy_loss - extra_output_loss_usd_per_hour + lost_reserve_usd_per_hour + lost_regulation_usd_per_hour)
        * seconds as exact_shortfall
    from energy
)

select
    {{ line_keys() }},
    is_reduced,
    exact_shortfall,
    exclusion,
    {{ counts() }} as is_counted,
    -- The gains here that the day's real-time guarantee counts as well.
    case
        when is_supplemental then 0
        when exclusion is null then (ancillary_gain_usd_per_hour - least(energy_loss, 0)) * seconds
        else least((ancillary_gain_usd_per_hour - least(energy_loss, 0)) * seconds, -exact_shortfall)
    end as exact_shared_gain,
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
    may_lag_further,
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
