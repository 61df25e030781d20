-- One row for each supplier with real-time bids and each scheduled RTD interval: its bids less its revenue, on what
-- was not scheduled day-ahead (MST 4.6.6.3 and 4.6.6.4).
--     (B(DAS, E) − P × (E − DAS)) × w − added ancillary margin
-- DAS is das_with_bilaterals_mw, RTS is instructed_mw, AE is counted_mw, and w is seconds / 3600.
with intervals as (
    select * from {{ ref('make_whole_intervals') }}
    where is_scheduled and {{ is_supplier() }}
),

hours as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        das_with_bilaterals_mw,
        das_with_bilaterals_mw > 0 and rt_bid.min_gen_mw > greatest(das_with_bilaterals_mw, da_bid.min_gen_mw)
        and da_bid.min_gen_mw is not null as raised_own_minimum,
        {{ curve_columns('rt_bid') }}
    from {{ ref('make_whole_hours') }}
),

-- What the real-time bid asks for DAS.
bids as (
    select
        * exclude (das_with_bilaterals_mw),
        {{ energy_bid_cost('rt_bid', 'das_with_bilaterals_mw') }} as scheduled_energy_bid_usd,
        {{ min_gen_cost('rt_bid', 'das_with_bilaterals_mw') }} as scheduled_min_gen_usd
    from hours
),

-- EOP
points as (
    select *, {{ economic_operating_point('rt_bid', 'rt_lbmp_usd_per_mwh', 'instructed_mw') }} as economic_mw
    from intervals
    inner join bids using (operating_day, resource_id, hour_beginning)
),

-- E, by the two rows of the manual's table. Profit that it was told to make counts whether it made it or not.
dispatched as (
    select
        *,
        case
            when economic_mw > counted_mw then least(greatest(counted_mw, instructed_mw), economic_mw)
            else greatest(least(counted_mw, instructed_mw), economic_mw)
        end as dispatched_mw,
        least(counted_mw, followed_mw - ineligible_mw) as paid_mw
    from points
),

-- 4.5.7.2: with ineligible reductions, only what was injected can bring a loss beyond the schedule. Nor does what
-- the ISO did not order: under a limit of its own, E goes no further than the schedule or EOP.
eligible as (
    select
        *,
        if(
            ineligible_mw > 0,
            least(dispatched_mw, greatest(paid_mw, das_with_bilaterals_mw, economic_mw)),
            dispatched_mw
        ) as paid_output_mw,
        if(
            {{ during('own_limit') }},
            greatest(
                least(paid_output_mw, greatest(das_with_bilaterals_mw, economic_mw)),
                least(das_with_bilaterals_mw, economic_mw, 0)
            ),
            paid_output_mw
        ) as eligible_output_mw,
        greatest(least(paid_mw, instructed_mw), 0) as obeyed_mw
    from dispatched
),

-- min(AE, RTS), here obeyed_mw, takes E's place if it is below minimum generation and gives a smaller loss.
guaranteed as (
    select
        *,
        case
            when obeyed_mw >= rt_bid_min_gen_mw or obeyed_mw >= eligible_output_mw then eligible_output_mw
            when
                {{ bid_cost('rt_bid', 'eligible_output_mw') }} - {{ min_gen_cost('rt_bid', 'obeyed_mw') }}
                > hourly_value(eligible_output_mw - obeyed_mw, rt_lbmp_usd_per_mwh)
                then obeyed_mw
            else eligible_output_mw
        end::decimal(18, 6) as guaranteed_mw
    from eligible
),

-- B(DAS, E) in its two parts, and E − DAS.
bid_changes as (
    select
        *,
        {{ energy_bid_cost('rt_bid', 'guaranteed_mw') }} - scheduled_energy_bid_usd as energy_bid_usd_per_hour,
        {{ min_gen_cost('rt_bid', 'guaranteed_mw') }} - scheduled_min_gen_usd as min_gen_usd_per_hour,
        (guaranteed_mw - das_with_bilaterals_mw)::decimal(18, 6) as extra_mw
    from guaranteed
),

-- B(DAS, E) − P × (E − DAS)
energy_losses as (
    select
        *,
        energy_bid_usd_per_hour + min_gen_usd_per_hour - hourly_value(extra_mw, rt_lbmp_usd_per_mwh)
            as energy_loss_usd_per_hour,
        (das_with_bilaterals_mw > 0 and extra_mw < 0) or (das_with_bilaterals_mw < 0 and extra_mw > 0) as buys_back
    from bid_changes
),

shortfalls as (
    select
        *,
        -- The text guarantees only energy that was not scheduled day-ahead. This loss is margin assurance's.
        if(buys_back, greatest(energy_loss_usd_per_hour, 0), 0) as buyback_loss_usd_per_hour,
        (energy_loss_usd_per_hour - buyback_loss_usd_per_hour - net_ancillary_usd_per_hour) * seconds
        - net_movement_usd * 3600 as exact_shortfall,
        case
            -- bpcg_reduction_ineligible: Its reductions earn no energy payment, and so no guarantee (4.5.7.2).
            when ineligible_mw > 0 and paid_mw <= 0 and rt_ancillary_source is null then 'bpcg_reduction_ineligible'
            -- bpcg_minimum_raised: It raised its own minimum above what it had sold, so a loss is its own (4.4.1.2.1).
            when raised_own_minimum then 'bpcg_minimum_raised'
            when is_supplemental then null
            -- bpcg_minimum_run: It ran only because of its minimum run time, so a loss is not covered (4.6.6.3).
            when commitment = 'minimum_run' then 'bpcg_minimum_run'
            -- bpcg_self_committed: It committed itself for this time, so a loss is not covered. [A]
            when commitment = 'self' then 'bpcg_self_committed'
        end as exclusion
    from energy_losses
)

select
    {{ line_keys() }},
    first_hour,
    is_supplemental,
    exact_shortfall,
    exclusion,
    -- Beyond the end of a curve the cost is unknown, and so is any profit.
    exclusion is null or (exact_shortfall < 0 and guaranteed_mw <= rt_bid_last_mw) as is_counted,
    case
        when is_supplemental or not is_counted then 0
        when exclusion is not null then -exact_shortfall
        else (ancillary_gain_usd_per_hour - least(energy_loss_usd_per_hour, 0)) * seconds
    end as exact_gain,
    case
        -- bpcg_supplemental_event: In and just after a large or maximum pickup, each interval stands alone. [A]
        when is_supplemental then 'bpcg_supplemental_event'
        -- bpcg_own_limit: A limit or deed of its own moved its base point, and a loss on that move is not covered. [A]
        when {{ during('own_limit') }} then 'bpcg_own_limit'
        -- bpcg_injection_only: Its reductions are ineligible (4.5.7.2), so only its injection is covered. [A]
        when ineligible_mw > 0 then 'bpcg_injection_only'
        -- bpcg_bought_back: A gain from buying back its schedule lowers the guarantee; a loss is not covered. [A]
        when buys_back then 'bpcg_bought_back'
        else 'bpcg_shortfall'
    end as paid_branch,
    energy_bid_usd_per_hour,
    min_gen_usd_per_hour,
    buyback_loss_usd_per_hour,
    net_ancillary_usd_per_hour,
    net_movement_usd,
    extra_mw,
    rt_lbmp_usd_per_mwh as lbmp_usd_per_mwh,
    guaranteed_mw,
    economic_mw,
    das_with_bilaterals_mw,
    rts_mw,
    actual_mw,
    counted_mw,
    ineligible_mw,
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
    commitment_source,
    rt_ancillary_source,
    rt_ancillary_price_source,
    performance_source
from shortfalls
