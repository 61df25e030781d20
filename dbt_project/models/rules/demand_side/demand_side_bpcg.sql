-- MST 4.6.6.7 to 4.6.6.10. The formulas are Attachment C's, and are assumed.
with hours as (
    select * from {{ ref('make_whole_hours') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where {{ is_demand_side() }}
),

verified as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        is_estimate,
        meter_source,
        revenue_meter_source,
        {{ lesser('verified_mw_seconds', 'das_mw * 3600') }} as reduced_mw_seconds
    from {{ ref('demand_reduction_hours') }}
),

-- 4.6.6.7. One hour bears the day's initiation cost, in the share of the schedule that was delivered.
reductions as (
    select
        {{ daily_line_keys() }},
        'DA_BPCG_DEMAND_REDUCTION' as charge_code,
        das_with_bilaterals_mw,
        reduced_mw_seconds,
        da_lbmp_usd_per_mwh as lbmp_usd_per_mwh,
        da_bid.reduction_usd_per_mwh as bid_usd_per_mwh,
        case
            when not bears_initiation then 0
            else
                divide_to_6_places(
                    coalesce(da_bid.initiation_usd, 0) * sum(reduced_mw_seconds) over the_day * 10000,
                    sum(das_with_bilaterals_mw) over the_day * 36000000
                )
        end as initiation_share_usd,
        hourly_value(reduced_mw_seconds, bid_usd_per_mwh - lbmp_usd_per_mwh) as exact_energy,
        is_estimate,
        day_ahead_source,
        da_price_source,
        da_bid_source,
        meter_source,
        revenue_meter_source
    from hours
    inner join verified using (operating_day, resource_id, hour_beginning)
    inner join {{ ref('curtailment_hours') }} using (operating_day, resource_id, hour_beginning)
    where bids_day_ahead and das_with_bilaterals_mw > 0 and has_demand_reduction_programme
    window the_day as (partition by operating_day, resource_id)
),

nominations as (
    select operating_day, resource_id, hour_beginning, first_hour, rt_bid, rt_bid_source from hours
    where bids_real_time
),

-- 4.6.6.8. Price × seconds and MW × seconds are multiplied as they are, so that neither mean is rounded.
special_cases as (
    select
        {{ daily_line_keys() }},
        'RT_BPCG_SPECIAL_CASE' as charge_code,
        special_case_mw_seconds as reduced_mw_seconds,
        lbmp_seconds,
        rt_bid.nomination_usd_per_mwh as bid_usd_per_mwh,
        hourly_value(reduced_mw_seconds, bid_usd_per_mwh * 3600 - lbmp_seconds) as exact_shortfall,
        is_estimate,
        hourly_price_source,
        rt_bid_source,
        meter_source,
        revenue_meter_source,
        event_source
    from {{ ref('special_case_hours') }}
    inner join nominations using (operating_day, resource_id, hour_beginning)
),

-- 4.6.6.9
awards as (
    select
        {{ daily_line_keys() }},
        'DA_BPCG_DEMAND_SIDE' as charge_code,
        da_net_ancillary_usd as net_ancillary_usd,
        -net_ancillary_usd * 3600 as exact_shortfall,
        da_bid_source,
        da_ancillary_source,
        da_ancillary_price_source
    from hours
    where {{ is_demand_side() }} and bids_day_ahead and has_award and has_demand_side_guarantees
),

-- 4.6.6.10
real_time as (
    select
        {{ daily_line_keys() }},
        'RT_BPCG_DEMAND_SIDE' as charge_code,
        net_ancillary_usd_per_hour,
        net_movement_usd,
        -net_ancillary_usd_per_hour * seconds - net_movement_usd * 3600 as exact_shortfall,
        rt_bid_source,
        rt_ancillary_source,
        rt_ancillary_price_source,
        performance_source
    from {{ ref('bid_intervals') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where {{ is_demand_side() }} and rt_ancillary_source is not null and has_demand_side_guarantees
),

all_rows as (
    select * exclude (exact_energy), exact_energy + initiation_share_usd * 3600 as exact_shortfall from reductions
    union all by name
    select * from special_cases
    union all by name
    select * from awards
    union all by name
    select * from real_time
),

-- None of these guarantees has an exclusion, so every row counts.
days as (
    select
        *,
        sum(exact_shortfall) over (partition by operating_day, resource_id, charge_code) as exact_period_shortfall,
        if(charge_code = 'RT_BPCG_SPECIAL_CASE', 3600 * 3600, 3600) as divisor
    from all_rows
)

select
    * exclude (exact_shortfall, exact_period_shortfall)
    rename (das_with_bilaterals_mw as das_mw),  -- Its published name.
    divide_to_6_places(exact_period_shortfall, divisor) as period_shortfall_usd,
    (exact_period_shortfall > 0)::integer as payable,
    paid_shortfall(exact_shortfall, null, payable) as exact_amount,
    if(exact_period_shortfall > 0, 'bpcg_shortfall', 'bpcg_costs_recovered') as branch
from days
