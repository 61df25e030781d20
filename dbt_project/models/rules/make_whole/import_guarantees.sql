-- MST 4.6.6.2 and the last paragraph of 4.5.2.2. The formulas are those of Attachments C and J, and are assumed.
with hours as (
    select * from {{ ref('make_whole_hours') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where kind = 'import' and bids_day_ahead and das_mw > 0 and has_import_guarantees
),

day_ahead as (
    select
        {{ daily_line_keys() }},
        'DA_BPCG_IMPORT' as charge_code,
        das_mw,
        da_lbmp_usd_per_mwh as lbmp_usd_per_mwh,
        da_bid.decremental_usd_per_mwh as bid_usd_per_mwh,
        {{ hourly_value('das_mw', 'bid_usd_per_mwh - lbmp_usd_per_mwh') }} * 3600 as exact_shortfall,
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

curtailments as (
    select
        {{ line_keys() }},
        'IMPORT_CURTAILMENT' as charge_code,
        bids.* exclude (operating_day, resource_id, hour_beginning),
        das_mw,
        rts_mw,
        rt_lbmp_usd_per_mwh as lbmp_usd_per_mwh,
        {{ hourly_value('das_mw - rts_mw', 'lbmp_usd_per_mwh - greatest(bid_usd_per_mwh, 0)') }} * seconds
            as exact_shortfall,
        case
            -- curtailment_not_by_iso: The ISO did not ask for this reduction (4.5.2.2).
            when not {{ during('import_curtailed') }} then 'curtailment_not_by_iso'
            -- curtailment_low_profile: Its real-time Energy Profile was below its day-ahead schedule (4.5.2.2).
            when energy_profile_mw < das_mw then 'curtailment_low_profile'
            -- curtailment_high_bid: Its real-time Decremental Bid was above the default (4.5.2.2), which is assumed. [A]
            when rt_bid_usd_per_mwh > default_bid_usd_per_mwh then 'curtailment_high_bid'
        end as exclusion,
        day_ahead_source,
        schedule_source,
        rt_price_source,
        event_source
    from {{ ref('resource_intervals') }}
    inner join bids using (operating_day, resource_id, hour_beginning)
    where rts_mw < das_mw
),

both_markets as (
    select * from day_ahead
    union all by name
    select * from curtailments
)

select
    * exclude (exact_shortfall, exclusion),
    -- curtailment_paid: The ISO curtailed it, and the margin lost in buying it back is paid. [A]
    -- curtailment_no_loss: Over the hour it lost nothing by being curtailed. [A]
    {{ guarantee(
        'charge_code, hour_beginning',
        "if(charge_code = 'DA_BPCG_IMPORT', 'bpcg_shortfall', 'curtailment_paid')",
        "if(charge_code = 'DA_BPCG_IMPORT', 'bpcg_costs_recovered', 'curtailment_no_loss')"
    ) }}
from both_markets
