-- One row for each RTD interval of margin_hours: the day-ahead margin lost, and why it is not assured if it is not.
-- The formula and most conditions are Attachment J's, and are assumed.
--     ((DAS − L) × P + B(DAS, L)) × w + lost margin on reserves and regulation
-- DAS is das_less_cuts_mw, RTS is rts_mw, AE is followed_mw, and w is seconds / 3600.
with intervals as (
    select * from {{ ref('make_whole_intervals') }}
),

hours as (
    select *, {{ curve_columns('da_bid') }}, {{ curve_columns('rt_bid') }} from {{ ref('margin_hours') }}
),

withdrawals as (
    select distinct operating_day, resource_id, hour_beginning, true as withdraws
    from {{ ref('bid_intervals') }}
    where (das_with_bilaterals_mw < 0 or rts_mw < 0) and {{ is_supplier() }}
),

ineligible as (
    select operating_day, resource_id, interval_end, true as has_ineligible_mw from {{ ref('ineligible_reductions') }}
),

undergeneration_limits as (
    select operating_day, resource_id, interval_end, undergeneration_limit_mw, may_lag_further
    from {{ source('python_determinants', 'undergeneration_limits') }}
),

-- P and EOP. A demand-side resource has no energy term.
prices as (
    select
        *,
        if({{ is_supplier() }}, rt_lbmp_usd_per_mwh, 0) as lbmp_usd_per_mwh,
        {{ economic_operating_point('rt_bid', 'rt_lbmp_usd_per_mwh', 'rts_mw') }} as economic_mw,
        coalesce(rts_mw < das_less_cuts_mw, false) as is_reduced,
        {{ during('energy_limited') }} as is_energy_limited
    from intervals
    inner join hours using (operating_day, resource_id, hour_beginning)
    left join withdrawals using (operating_day, resource_id, hour_beginning)
    left join ineligible using (operating_day, resource_id, interval_end)
    left join undergeneration_limits using (operating_day, resource_id, interval_end)
),

-- L, by the four rows of the manual's table.
limits as (
    select
        *,
        case
            when not {{ is_supplier() }} then 0
            when is_reduced and rts_mw < economic_mw
                then least(greatest(rts_mw, least(followed_mw, economic_mw)), das_less_cuts_mw)
            when is_reduced
                then least(rts_mw, greatest(followed_mw, economic_mw), das_less_cuts_mw)
            when rts_mw >= economic_mw and economic_mw >= das_less_cuts_mw
                then greatest(least(rts_mw, greatest(followed_mw, economic_mw)), das_less_cuts_mw)
            else greatest(rts_mw, least(followed_mw, economic_mw), das_less_cuts_mw)
        end::decimal(18, 6) as limit_mw
    from prices
),

-- B(DAS, L), on the day-ahead bid below DAS and the real-time bid above. Also B(DAS, RTS), where RTS is below L.
bid_changes as (
    select
        *,
        case
            when limit_mw = das_less_cuts_mw then 0
            when is_reduced then {{ bid_cost('da_bid', 'limit_mw') }} - da_scheduled_cost_usd
            else {{ bid_cost('rt_bid', 'limit_mw') }} - rt_scheduled_cost_usd
        end as change_to_limit_usd_per_hour,
        case
            when is_reduced and rts_mw < limit_mw then {{ bid_cost('da_bid', 'rts_mw') }} - da_scheduled_cost_usd
        end as change_to_base_point_usd_per_hour
    from limits
),

-- RTS takes L's place if it gives a smaller loss, so that straying above a lowered base point earns nothing.
comparisons as (
    select
        *,
        case
            when change_to_base_point_usd_per_hour is not null
                then
                    change_to_limit_usd_per_hour - change_to_base_point_usd_per_hour
                    > hourly_value(limit_mw - rts_mw, lbmp_usd_per_mwh)
        end as base_point_loses_less
    from bid_changes
),

assured as (
    select
        *,
        if(base_point_loses_less, rts_mw, limit_mw)::decimal(18, 6) as assured_mw,
        if(base_point_loses_less, change_to_base_point_usd_per_hour, change_to_limit_usd_per_hour)
            as bid_change_usd_per_hour
    from comparisons
),

-- (DAS − L) × P + B(DAS, L)
energy_losses as (
    select
        *,
        hourly_value(das_less_cuts_mw - assured_mw, lbmp_usd_per_mwh) + bid_change_usd_per_hour
            as energy_loss_usd_per_hour
    from assured
),

-- At or above DAS only a gain counts. A loss there is the real-time guarantee's to pay.
shortfalls as (
    select
        *,
        if(is_reduced, 0, greatest(energy_loss_usd_per_hour, 0)) as extra_output_loss_usd_per_hour,
        (
            energy_loss_usd_per_hour - extra_output_loss_usd_per_hour
            + lost_reserve_usd_per_hour + lost_regulation_usd_per_hour
        ) * seconds as exact_shortfall,
        (ancillary_gain_usd_per_hour - least(energy_loss_usd_per_hour, 0)) * seconds as exact_gain
    from energy_losses
),

-- Margin assurance is only for what the ISO did.
eligibility as (
    select
        *,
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
            -- damap_derated: It was derated, or bid a limit below all that it had sold, so the loss is its own. [A]
            when ({{ during('uol_reduced') }} or lowered_own_limit) and not is_energy_limited then 'damap_derated'
            -- damap_own_limit: A limit or deed of its own moved its base point, and not the ISO (4.5.3.1).
            when {{ during('own_limit') }} and not is_energy_limited then 'damap_own_limit'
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
            -- damap_no_formula: NOT COMPUTED. It was scheduled to withdraw in this hour, for which no formula is known.
            when withdraws then 'damap_no_formula'
        end as exclusion
    from shortfalls
)

select
    {{ line_keys() }},
    is_reduced,
    exact_shortfall,
    exclusion,
    -- An hour with a withdrawal is not paid, but is added up to see whether it is a gain.
    counts_in_period(exact_shortfall, nullif(exclusion, 'damap_no_formula')) as is_counted,
    coalesce(withdraws, false) as withdraws,
    kind = 'storage' or coalesce(withdraws, false) as moves_stored_energy,
    -- The gains here that the day's real-time guarantee counts as well.
    case
        when is_supplemental then 0
        when exclusion is null then exact_gain
        else least(exact_gain, -exact_shortfall)
    end as exact_shared_gain,
    das_less_cuts_mw,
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
from eligibility
