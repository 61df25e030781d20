-- MST 4.6.6.3 to 4.6.6.5 and 4.1.8, and 4.12 and 4.23 of 2001. The formulas are Attachment C's, and are assumed.
--     (B(DAS, E) − P × (E − DAS)) × w − added ancillary margin    intervals; real_time_shortfalls has the steps
--     + start-up bids                                             starts
--     + unbid costs                                               unbid_costs
--     − voltage support                                           voltage_support
--     + gains that have already lowered margin assurance          used_gains
-- Each term has rows of its own, whose exact_shortfall is dollars × 3600. Their sum is paid if it is above zero.
with intervals as (
    select * exclude (exact_gain) from {{ ref('real_time_shortfalls') }}
),

starts as (
    select *, start_up_usd * 3600 as exact_shortfall from {{ ref('real_time_start_costs') }}
),

unbid_costs as (
    select *, unbid_usd * 3600 as exact_shortfall from {{ ref('unbid_cost_hours') }}
),

-- This row and the next last an hour, so their dollars can stand in columns of dollars an hour.
voltage_support as (
    select
        {{ line_keys() }},
        first_hour,
        day_ahead_shortfall_usd,
        voltage_support_left_usd as net_ancillary_usd_per_hour,
        -voltage_support_left_usd * 3600 as exact_shortfall,
        'bpcg_voltage_support' as paid_branch,
        voltage_support_source
    from {{ ref('real_time_offsets') }}
    where voltage_support_left_usd > 0
),

used_gains as (
    select
        {{ line_keys() }},
        first_hour,
        day_ahead_shortfall_usd,
        -used_gain_usd as buyback_loss_usd_per_hour,
        used_gain_usd * 3600 as exact_shortfall,
        -- bpcg_gain_used_once: These gains already lowered its margin assurance, so they do not count here too. [A]
        'bpcg_gain_used_once' as paid_branch
    from {{ ref('real_time_offsets') }}
    where used_gain_usd > 0
),

imports as (
    -- bpcg_real_time_import: An import has no guarantee in real time (4.6.6.5).
    select {{ line_keys() }}, first_hour, rt_bid_source, 0 as exact_shortfall, 'bpcg_real_time_import' as exclusion
    from {{ ref('make_whole_hours') }}
    where kind = 'import' and rt_bid_source is not null
),

hourly_rows as (
    select * from starts
    union all by name
    select * from unbid_costs
    union all by name
    select * from voltage_support
    union all by name
    select * from used_gains
    union all by name
    select * from imports
),

all_rows as (
    select * from intervals
    union all by name
    select *, false as is_supplemental, exclusion is null as is_counted from hourly_rows
),

days as (
    select
        operating_day,
        resource_id,
        sum(if(is_counted and not is_supplemental, exact_shortfall, 0)) as exact_day_shortfall,
        divide_to_6_places(exact_day_shortfall, 3600) as day_shortfall_usd
    from all_rows
    group by operating_day, resource_id
),

-- The period is the day, billed in its first hour. Each interval of a supplemental event is a period of its own.
periods as (
    select
        * exclude (first_hour, exact_day_shortfall, day_shortfall_usd)
        replace (if(is_supplemental, hour_beginning, first_hour) as hour_beginning),
        if(is_supplemental, 'RT_BPCG_SUPPLEMENTAL', 'RT_BPCG') as charge_code,
        if(is_supplemental, if(is_counted, exact_shortfall, 0), exact_day_shortfall) as exact_period_shortfall,
        if(is_supplemental, divide_to_6_places(exact_period_shortfall, 3600), day_shortfall_usd) as period_shortfall_usd
    from all_rows
    inner join days using (operating_day, resource_id)
),

payments as (
    select
        *,
        (is_counted and exact_period_shortfall > 0)::integer as payable,
        paid_shortfall(exact_shortfall, exclusion, payable) as exact_amount,
        3600 as divisor,
        case
            when exclusion is not null then exclusion
            when exact_period_shortfall > 0 then paid_branch
            -- bpcg_event_recovered: In this interval of a supplemental event its revenue covers its bids. [A]
            when is_supplemental then 'bpcg_event_recovered'
            when paid_branch in ('bpcg_voltage_support', 'bpcg_gain_used_once') then paid_branch
            else 'bpcg_costs_recovered'
        end as branch
    from periods
),

-- One formula explains every row, so the terms that belong to other kinds of row are zero.
terms as (
    select
        * replace (
            coalesce(energy_bid_usd_per_hour, 0) as energy_bid_usd_per_hour,
            coalesce(min_gen_usd_per_hour, 0) as min_gen_usd_per_hour,
            coalesce(extra_mw, 0) as extra_mw,
            coalesce(lbmp_usd_per_mwh, 0) as lbmp_usd_per_mwh,
            coalesce(buyback_loss_usd_per_hour, 0) as buyback_loss_usd_per_hour,
            coalesce(net_ancillary_usd_per_hour, 0) as net_ancillary_usd_per_hour,
            coalesce(net_movement_usd, 0) as net_movement_usd,
            coalesce(start_up_usd, 0) as start_up_usd,
            coalesce(unbid_usd, 0) as unbid_usd
        )
    from payments
)

select
    * exclude (is_supplemental, is_counted, exclusion, paid_branch, exact_shortfall, exact_period_shortfall)
    rename (das_with_bilaterals_mw as das_mw)  -- Its published name.
from terms
