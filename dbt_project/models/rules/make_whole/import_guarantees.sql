-- MST 4.6.6.2 and the last paragraph of 4.5.2.2. The formulas are those of Attachments C and J, and are assumed.
with hours as (
    select * from {{ ref('make_whole_hours') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where kind = 'import' and bids_day_ahead and das_with_bilaterals_mw > 0 and has_import_guarantees
),

-- (bid − Pda) × DAS
day_ahead as (
    select
        {{ daily_line_keys() }},
        'DA_BPCG_IMPORT' as charge_code,
        das_with_bilaterals_mw,
        da_lbmp_usd_per_mwh as lbmp_usd_per_mwh,
        da_bid.decremental_usd_per_mwh as bid_usd_per_mwh,
        hourly_value(das_with_bilaterals_mw, bid_usd_per_mwh - lbmp_usd_per_mwh) * 3600 as exact_shortfall,
        day_ahead_source,
        da_price_source,
        da_bid_source
    from hours
),

bids as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        da_bid.decremental_usd_per_mwh as bid_usd_per_mwh,
        rt_bid.decremental_usd_per_mwh as rt_bid_usd_per_mwh,
        rt_bid.energy_profile_mw,
        -default_decremental_below_zero_usd_per_mwh as default_bid_usd_per_mwh,
        da_bid_source,
        rt_bid_source
    from hours
),

-- (P − max(day-ahead bid, 0)) × (DAS − RTS) × w
curtailments as (
    select
        {{ line_keys() }},
        'IMPORT_CURTAILMENT' as charge_code,
        bids.* exclude (operating_day, resource_id, hour_beginning),
        balanced_mw,
        rts_mw,
        rt_lbmp_usd_per_mwh as lbmp_usd_per_mwh,
        hourly_value(balanced_mw - rts_mw, lbmp_usd_per_mwh - greatest(bid_usd_per_mwh, 0)) * seconds
            as exact_shortfall,
        case
            -- curtailment_not_by_iso: The ISO did not ask for this reduction (4.5.2.2).
            when not {{ during('import_curtailed') }} then 'curtailment_not_by_iso'
            -- curtailment_low_profile: Its real-time Energy Profile was below its day-ahead schedule (4.5.2.2).
            when energy_profile_mw < balanced_mw then 'curtailment_low_profile'
            -- curtailment_high_bid: Its real-time Decremental Bid was above the default (4.5.2.2), which is assumed. [A]
            when rt_bid_usd_per_mwh > default_bid_usd_per_mwh then 'curtailment_high_bid'
        end as exclusion,
        day_ahead_source,
        schedule_source,
        rt_price_source,
        event_source
    from {{ ref('resource_intervals') }}
    inner join bids using (operating_day, resource_id, hour_beginning)
    where rts_mw < balanced_mw
),

both_markets as (
    select * from day_ahead
    union all by name
    select * from curtailments
),

-- The day-ahead rows are all billed in the day's first hour, so their period is the day. A curtailment's is its hour.
periods as (
    select
        *,
        counts_in_period(exact_shortfall, exclusion) as is_counted,
        sum(if(is_counted, exact_shortfall, 0))
            over (partition by operating_day, resource_id, charge_code, hour_beginning)
            as exact_period_shortfall
    from both_markets
)

select
    * exclude (das_with_bilaterals_mw, balanced_mw, exact_shortfall, exclusion, is_counted, exact_period_shortfall),
    coalesce(das_with_bilaterals_mw, balanced_mw) as das_mw,  -- The published name of either.
    divide_to_6_places(exact_period_shortfall, 3600) as period_shortfall_usd,
    (is_counted and exact_period_shortfall > 0)::integer as payable,
    paid_shortfall(exact_shortfall, exclusion, payable) as exact_amount,
    3600 as divisor,
    case
        when exclusion is not null then exclusion
        when charge_code = 'DA_BPCG_IMPORT' and exact_period_shortfall > 0 then 'bpcg_shortfall'
        when charge_code = 'DA_BPCG_IMPORT' then 'bpcg_costs_recovered'
        -- curtailment_paid: The ISO curtailed it, and the margin lost in buying it back is paid. [A]
        when exact_period_shortfall > 0 then 'curtailment_paid'
        -- curtailment_no_loss: Over the hour it lost nothing by being curtailed. [A]
        else 'curtailment_no_loss'
    end as branch
from periods
