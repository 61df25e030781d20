-- The tariff leaves these charges to a rate schedule. Their formulas and exemptions are assumed.
with reductions as (
    select
        operating_day,
        resource_id,
        interval_end,
        reduction_mw as reduced_mw,
        price_usd_per_mwh > threshold_usd_per_mwh as is_above_threshold,
        threshold_source
    from {{ source('python', 'der_reductions') }}
),

assessed as (
    select
        *,
        -- Where no output is due, a generator's own consumption is no deviation.
        coalesce(undergeneration_limit_mw > 0, true) as owes_output,
        -- An aggregation answers its base point with reductions too, paid or not, unless 4.4.1.2 keeps them apart.
        coalesce(is_above_threshold and not owes_output, false) as is_kept_apart,
        if(is_kept_apart or reduced_mw is null, actual_mw, (actual_mw + reduced_mw)::decimal(14, 4)) as supplied_mw,
        if(owes_output, undergeneration_limit_mw, overwithdrawal_limit_mw) as limit_mw
    from {{ ref('supplier_intervals') }}
    inner join {{ source('python_determinants', 'undergeneration_limits') }}
        using (operating_day, resource_id, interval_end)
    left join reductions using (operating_day, resource_id, interval_end)
    where operating_day in ({{ days_with_ancillary_prices() }})
),

deviating as (
    select
        *,
        case
            -- deviation_while_regulating: It is following the regulation signal, so it is not charged. [A]
            when {{ during('regulating') }} then 'deviation_while_regulating'
            -- deviation_exempt: Its schedule is set to its output (4.5), so it is not charged. [A]
            when is_exempt then 'deviation_exempt'
            -- deviation_intermittent: Wind and solar are not charged, nor river and landfill unless bid flexible. [A]
            when
                kind in ('wind', 'solar')
                or (kind in ('run_of_river', 'landfill_gas') and not {{ during('flexible_bid') }})
                then 'deviation_intermittent'
            -- deviation_in_transition: It is not charged while starting, stopping or testing. [A]
            when {{ during('start_up', 'shut_down', 'testing') }} then 'deviation_in_transition'
            -- deviation_on_instruction: It was told to withdraw out of merit, so it is not charged. [A]
            when not owes_output and {{ during('out_of_merit_withdrawal') }} then 'deviation_on_instruction'
        end as exemption_branch
    from assessed
    where
        -- An unknown limit matters only where the base point itself was missed.
        supplied_mw < coalesce(limit_mw, if(owes_output, rts_mw, least(rts_mw, 0)))
        and if(
            owes_output,
            has_undergeneration_charge,
            has_overwithdrawal_charge and (rts_mw < 0 or kind in ('storage', 'der_aggregation'))
        )
),

day_ahead_prices as (
    select
        operating_day,
        ptid as zone_ptid,
        hour_beginning,
        regulation_usd_per_mwh as da_price_usd_per_mwh,
        source as da_ancillary_price_source
    from {{ source('raw', 'day_ahead_ancillary_prices') }}
    where is_complete
),

real_time_prices as (
    select
        operating_day,
        ptid as zone_ptid,
        interval_end,
        regulation_usd_per_mwh as rt_price_usd_per_mwh,
        source as rt_ancillary_price_source
    from {{ source('raw', 'real_time_ancillary_prices') }}
    where is_complete
),

zones as (
    select operating_day, resource_id, zone_ptid from {{ ref('stg_resources') }}
),

priced as (
    select
        *,
        if(exemption_branch is null, limit_mw - supplied_mw, 0)::decimal(18, 8) as charged_mw,
        if(exemption_branch is null, {{ greater('da_price_usd_per_mwh', 'rt_price_usd_per_mwh') }}, 0)
            as charged_usd_per_mwh
    from deviating
    inner join zones using (operating_day, resource_id)
    left join day_ahead_prices using (operating_day, zone_ptid, hour_beginning)
    left join real_time_prices using (operating_day, zone_ptid, interval_end)
)

select
    {{ line_keys() }},
    if(owes_output, 'RT_UNDERGEN', 'RT_UNDERGEN_OVERWITHDRAWAL') as charge_code,
    {{ at_price('-charged_mw', 'charged_usd_per_mwh') }},
    case
        when exemption_branch is not null then exemption_branch
        -- undergeneration: Output below the lagging limit is charged the higher regulation capacity price. [A]
        when owes_output then 'undergeneration'
        -- overwithdrawal_not_netted: The price is above the threshold, so reductions offset no withdrawal (4.4.1.2).
        when is_kept_apart then 'overwithdrawal_not_netted'
        -- overwithdrawal: Withdrawal beyond the lagging limit is charged the higher regulation capacity price. [A]
        else 'overwithdrawal'
    end as branch,
    kind_branch,
    member_type,
    charged_mw,
    limit_mw,
    supplied_mw,
    rts_mw,
    may_lag_further,
    da_price_usd_per_mwh,
    rt_price_usd_per_mwh,
    {{ meter_determinants() }},
    events,
    schedule_source,
    event_source,
    resource_source,
    members_source,
    threshold_source,
    da_ancillary_price_source,
    rt_ancillary_price_source
from priced
