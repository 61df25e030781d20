{{ config(meta={'needs': ['real_time_bids']}) }}

-- MST 4.6.6.3 to 4.6.6.5 and 4.1.8, and 4.12 and 4.23 of 2001. The formulas are Attachment C's, and are assumed.
with intervals as not materialized (
    select * from {{ ref('make_whole_intervals') }}
    where {{ is_supplier() }}
),

hours as not materialized (
    select * from {{ ref('make_whole_hours') }}
),

bids as (
    select operating_day, resource_id, hour_beginning, rt_bid from hours
),

outputs as (
    select
        *,
        reduction_mw - coalesce(eligible_mw, 0) as ineligible_mw,
        delivered_mw - ineligible_mw as metered_mw,
        case
            when economic_mw > delivered_mw then least(greatest(delivered_mw, rts_mw), economic_mw)
            else greatest(least(delivered_mw, rts_mw), economic_mw)
        end as dispatched_mw,
        -- 4.5.7.2: with ineligible reductions, only what was injected can go beyond the day-ahead schedule.
        if(ineligible_mw > 0, least(dispatched_mw, greatest(metered_mw, das_mw)), dispatched_mw) as guaranteed_mw
    from intervals
    inner join bids using (operating_day, resource_id, hour_beginning)
    where is_scheduled
),

costs as (
    select
        *,
        {{ area_under('rt_bid', 'das_mw', 'guaranteed_mw') }} as energy_bid_usd_per_hour,
        {{ min_gen_cost('rt_bid', 'metered_mw') }} - {{ min_gen_cost('rt_bid', 'das_mw') }} as min_gen_usd_per_hour,
        sign(das_mw) * (guaranteed_mw - das_mw) < 0 as buys_back
    from outputs
),

energy as (
    select
        *,
        energy_bid_usd_per_hour + min_gen_usd_per_hour
        - {{ hourly_value('guaranteed_mw - das_mw', 'rt_lbmp_usd_per_mwh') }} as energy_loss_usd_per_hour,
        -- The text guarantees only energy that was not scheduled day-ahead. This loss is margin assurance's.
        if(buys_back, greatest(energy_loss_usd_per_hour, 0), 0) as buyback_loss_usd_per_hour
    from costs
),

interval_rows as (
    select
        * exclude (rt_bid),
        if(is_supplemental, 'RT_BPCG_SUPPLEMENTAL', 'RT_BPCG') as charge_code,
        (energy_loss_usd_per_hour - buyback_loss_usd_per_hour - net_ancillary_usd_per_hour) * seconds
        - net_movement_usd * 3600 as exact_shortfall,
        case
            -- bpcg_reduction_ineligible: Its reductions earn no energy payment, and so no guarantee (4.5.7.2).
            when ineligible_mw > 0 and metered_mw <= 0 and rt_ancillary_source is null then 'bpcg_reduction_ineligible'
            when is_supplemental then null
            -- bpcg_minimum_run: It ran only because of its minimum run time, which is not covered (4.6.6.3).
            when commitment = 'minimum_run' then 'bpcg_minimum_run'
            -- bpcg_self_committed: It committed itself for this time, which is not covered. [A]
            when commitment = 'self' then 'bpcg_self_committed'
        end as exclusion,
        case
            -- bpcg_supplemental_event: In and just after a large or maximum pickup, each interval stands alone. [A]
            when is_supplemental then 'bpcg_supplemental_event'
            -- bpcg_injection_only: Its reductions are ineligible (4.5.7.2), so only its injection is covered. [A]
            when ineligible_mw > 0 then 'bpcg_injection_only'
            -- bpcg_bought_back: A gain from buying back its schedule lowers the guarantee; a loss is not covered. [A]
            when buys_back then 'bpcg_bought_back'
            else 'bpcg_shortfall'
        end as paid_branch
    from energy
),

-- A start and an unbid cost go by the hour's scheduled intervals, or by all of them if it has none.
hourly_commitments as not materialized (
    select
        operating_day,
        resource_id,
        hour_beginning,
        coalesce(list(commitment) filter (is_scheduled), list(commitment)) as commitments
    from intervals
    group by operating_day, resource_id, hour_beginning
),

start_rows as (
    select
        {{ line_keys() }},
        first_hour,
        rt_bid_source,
        starts_source,
        real_time_starts - day_ahead_starts as extra_starts,
        rt_bid.start_up_usd * extra_starts as start_up_usd,
        start_up_usd * 3600 as exact_shortfall,
        case
            when list_has_any(commitments, ['iso', 'reliability']) then null
            when list_contains(commitments, 'self') then 'bpcg_self_committed'
            else 'bpcg_minimum_run'
        end as exclusion,
        -- bpcg_extra_start: Starts beyond those scheduled day-ahead add their bid, and starts not made take it off. [A]
        'bpcg_extra_start' as paid_branch
    from hours
    inner join hourly_commitments using (operating_day, resource_id, hour_beginning)
    where real_time_starts <> day_ahead_starts
),

unbid_rows as (
    select
        {{ line_keys() }},
        first_hour,
        unbid_source,
        unbid_usd,
        unbid_usd * 3600 as exact_shortfall,
        case
            -- unbid_not_in_rulebook: This text has no recovery of costs that were not bid.
            when not recovers_unbid_costs then 'unbid_not_in_rulebook'
            -- unbid_kind_excluded: Storage, aggregations and Behind-the-Meter resources recover none (4.1.8).
            when kind in ('storage', 'der_aggregation', 'btm_ng') then 'unbid_kind_excluded'
            -- unbid_not_for_reliability: The ISO did not commit it for reliability in this hour (4.1.8).
            when not list_contains(commitments, 'reliability') then 'unbid_not_for_reliability'
            -- unbid_scheduled_day_ahead: Unbid costs are not recovered for what was scheduled day-ahead (4.1.8).
            when das_mw > 0 then 'unbid_scheduled_day_ahead'
        end as exclusion,
        -- unbid_cost: The cost of a reliability commitment counts as if it had been bid (4.1.8).
        'unbid_cost' as paid_branch
    from (
        select
            operating_day,
            resource_id,
            starts_at as hour_beginning,
            source as unbid_source,
            (coalesce(start_up_usd, 0) + coalesce(min_gen_usd, 0))::decimal(18, 6) as unbid_usd
        from {{ source('raw', 'unbid_costs') }}
    )
    inner join hours using (operating_day, resource_id, hour_beginning)
    inner join hourly_commitments using (operating_day, resource_id, hour_beginning)
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
),

import_rows as (
    select
        {{ line_keys() }},
        first_hour,
        rt_bid_source,
        -- bpcg_real_time_import: An import has no guarantee in real time (4.6.6.5).
        'bpcg_real_time_import' as exclusion
    from hours
    where kind = 'import' and rt_bid_source is not null
),

all_rows as (
    select * replace (coalesce(charge_code, 'RT_BPCG') as charge_code)
    from (
        select * from interval_rows
        union all by name
        select * from start_rows
        union all by name
        select * from unbid_rows
        union all by name
        select * from import_rows
    ) as every_part
)

select
    operating_day,
    if(is_supplemental, all_rows.hour_beginning, first_hour) as hour_beginning,
    interval_start,
    interval_end,
    seconds,
    customer_id,
    resource_id,
    charge_code,
    -- bpcg_event_recovered: In this interval of a supplemental event its revenue covers its bids. [A]
    {{ guarantee(
        'if(is_supplemental, interval_end, null)',
        'paid_branch',
        "if(is_supplemental, 'bpcg_event_recovered', 'bpcg_costs_recovered')"
    ) }},
    -- A row is an interval, a start or an unbid cost. The terms that belong to the others are zero.
    {% for term in [
        'energy_bid_usd_per_hour', 'min_gen_usd_per_hour', 'buyback_loss_usd_per_hour', 'net_ancillary_usd_per_hour',
        'net_movement_usd', 'start_up_usd', 'unbid_usd'
    ] %}
        coalesce({{ term }}, 0) as {{ term }},
    {% endfor %}
    coalesce(guaranteed_mw - das_mw, 0) as extra_mw,
    coalesce(rt_lbmp_usd_per_mwh, 0) as lbmp_usd_per_mwh,
    guaranteed_mw,
    economic_mw,
    das_mw,
    rts_mw,
    actual_mw,
    ineligible_mw,
    extra_starts,
    commitment,
    events,
    is_estimate,
    rt_price_source,
    day_ahead_source,
    schedule_source,
    meter_source,
    revenue_meter_source,
    event_source,
    threshold_source,
    rt_bid_source,
    starts_source,
    unbid_source,
    commitment_source,
    rt_ancillary_source,
    rt_ancillary_price_source,
    performance_source
from all_rows
