-- MST 4.5 and 4.5.2.1: how much of a supplier's energy is settled. In each list the first case that fits holds.
with intervals as (
    select * from {{ ref('resource_intervals') }}
),

suppliers as (
    select
        resource_id,
        uol_mw,
        lol_mw,
        exemption,
        is_aggregation,
        resource_source,
        members_source,
        rulebooks.*
    from {{ ref('stg_resources') }}
    inner join {{ source('raw', 'rulebooks') }} as rulebooks using (operating_day)
    where {{ is_supplier() }}
),

facts as (
    select
        intervals.* replace (
            -- 4.5.3.1: what a Behind-the-Meter resource withdraws is its LSE's to pay.
            if(kind = 'btm_ng' and actual_mw < 0, 0, actual_mw) as actual_mw
        ),
        suppliers.* exclude (operating_day, resource_id),
        case
            when not {{ has_exemption() }} then false
            when exemption_lapses_with_reserves then not {{ during('reserve_schedule') }}
            else not {{ during('flexible_bid') }}
        end as is_exempt
    from intervals
    inner join suppliers using (operating_day, resource_id)
),

cases as (
    select
        *,
        not caps_below_day_ahead or actual_mw >= balanced_mw as may_lift_cap,
        case
            -- regulating: It is providing regulation, so the lesser of its output and its AGC signal settles. [A]
            when {{ during('regulating') }} then 'regulating'
            -- start_up_unpaid: Energy made while starting up is not paid (4.18 of 2001). [A]
            when not pays_start_up_energy and {{ during('start_up') }} then 'start_up_unpaid'
            -- exempt: Its schedule is set to its output (4.5), so all of it settles.
            when is_exempt then 'exempt'
            -- pickup: A reserve or maximum generation pickup covers it, so all of its output settles.
            when in_pickup and may_lift_cap and (not pickup_needs_instruction or rts_mw > 0 or is_named_in_pickup)
                then 'pickup'
            -- reserve_activation: The ISO asked for energy from its reserves (4.6.3), so all of its injection settles.
            when {{ during('reserve_activation') }} and actual_mw > 0 then 'reserve_activation'
            -- negative_price_2001: The price is negative, so all output settles. The sentence is unfinished. [A]
            when rt_lbmp_usd_per_mwh < 0 and may_lift_cap and not has_tolerance then 'negative_price_2001'
            -- negative_price: The price is negative, so all of its output settles.
            when rt_lbmp_usd_per_mwh < 0 and may_lift_cap then 'negative_price'
            -- out_of_merit_withdrawal: It was told to withdraw out of merit, so its actual withdrawal settles.
            when rts_mw < 0 and {{ during('out_of_merit_withdrawal') }} then 'out_of_merit_withdrawal'
            else 'general'
        end as supplier_case,
        case
            -- no_tolerance: This text pays nothing above the base point.
            when not has_tolerance then 'no_tolerance'
            -- withdrawal_tolerance: Storage scheduled to withdraw is allowed a share of its lower limit.
            when rts_mw < 0 and kind = 'storage' then 'withdrawal_tolerance'
            -- borrowed_withdrawal_tolerance: Scheduled to withdraw, it is given the tolerance of storage. [A]
            when rts_mw < 0 then 'borrowed_withdrawal_tolerance'
            -- derated: It was derated (uol_reduced), for an outage of its own or by the ISO, so it has no tolerance.
            when {{ during('uol_reduced') }} then 'derated'
            -- starting_stopping_or_testing: There is no limit while starting, stopping or testing. [A]
            when {{ during('start_up', 'shut_down', 'testing') }} then 'starting_stopping_or_testing'
            -- wind_or_solar: Wind and solar have no limit unless the ISO sets one. [A]
            when kind in ('wind', 'solar') and not {{ during('output_limit') }} then 'wind_or_solar'
            -- limited_control: Run-of-river and landfill gas have no limit unless bid as flexible. [A]
            when kind in ('run_of_river', 'landfill_gas') and not {{ during('flexible_bid') }}
                then 'limited_control'
            -- compensable_overgeneration: A share of the upper limit is paid above the base point. [A]
            when rts_mw > 0 then 'compensable_overgeneration'
            -- not_scheduled: With a base point of zero there is no tolerance. [A]
            else 'not_scheduled'
        end as tolerance_case
    from facts
),

tolerances as (
    select
        *,
        tolerance_case in ('starting_stopping_or_testing', 'wind_or_solar', 'limited_control') as is_unlimited,
        case
            when tolerance_case in ('no_tolerance', 'derated', 'not_scheduled') then 0
            when tolerance_case = 'compensable_overgeneration' then overgeneration_tolerance * uol_mw
            when rts_mw < 0 then withdrawal_tolerance * abs(lol_mw)
        end::decimal(18, 8) as tolerance_mw,
        (rts_mw::decimal(17, 8) + tolerance_mw::decimal(17, 8)) as cap_mw
    from cases
)

select
    *,
    case
        when supplier_case <> 'general' then supplier_case
        -- within_tolerance: Its output is no more than its base point plus the tolerance, so all of it settles.
        when is_unlimited or actual_mw <= cap_mw then 'within_tolerance'
        -- capped: Its output is above its base point plus the tolerance, and the excess does not settle.
        else 'capped'
    end as branch,
    if(supplier_case = 'general', tolerance_case, null) as tolerance_branch,
    -- single_type_aggregation: Its members are all of one type, so it settles by that type's rules (4.1.10.1).
    if(members_source is null, null, 'single_type_aggregation') as kind_branch,
    if(members_source is null, null, kind) as member_type,
    case
        when supplier_case = 'regulating' then null
        when supplier_case = 'start_up_unpaid' then 0
        when supplier_case <> 'general' or is_unlimited then actual_mw
        else {{ lesser('actual_mw', 'cap_mw') }}
    end::decimal(18, 8) as settled_mw
from tolerances
