-- MST 4.5.7: what was scheduled against what was done.
with reductions as (
    select operating_day, resource_id, interval_end, reduction_mw::decimal(14, 4) as reduced_mw
    from {{ source('python', 'der_reductions') }}
),

suppliers as (
    select
        *,
        actual_mw + coalesce(withdrawal_mw, 0) as injection_mw,
        case
            when supplier_case = 'regulating' then greatest(actual_mw - agc_mw, 0)
            when not (buys_back_der and kind = 'der_aggregation') then actual_mw - settled_mw
            -- The 2019 draft pays an aggregation's injections on their own (der_buyback).
            when {{ during('reserve_activation') }} then 0
            when rts_mw <= 0 then injection_mw
            when is_unlimited then 0
            else greatest(injection_mw - cap_mw, 0)
        end as unpaid_mw
    from {{ ref('supplier_intervals') }}
),

intervals as (
    select
        {{ line_keys() }},
        if(is_aggregation, 'der_aggregation', kind) as kind,
        balanced_mw,
        if(supplier_case = 'regulating', agc_mw, rts_mw) as scheduled_mw,
        -- 4.1.10.1: an aggregation is measured on its net performance, reductions included.
        actual_mw + coalesce(reduced_mw, 0) as delivered_mw,
        nullif(unpaid_mw, 0) as unpaid_mw,
        rt_lbmp_usd_per_mwh,
        is_estimate
    from suppliers
    left join reductions using (operating_day, resource_id, interval_end)
    union all by name
    select
        operating_day,
        hour_beginning,
        seconds,
        customer_id,
        resource_id,
        kind,
        balanced_mw,
        balanced_mw as scheduled_mw,
        actual_mw as delivered_mw,
        is_estimate
    from {{ ref('resource_intervals') }}
    where kind = 'load'
),

hours as (
    select
        operating_day,
        hour_beginning,
        customer_id,
        resource_id,
        kind,
        max(balanced_mw) as balanced_mw,
        sum(scheduled_mw * seconds) as scheduled_mw_seconds,
        sum(delivered_mw * seconds) as actual_mw_seconds,
        sum(if(unpaid_mw is null, null, unpaid_mw::decimal(38, 8) * seconds)) as unpaid_mw_seconds,
        sum(if(unpaid_mw is null, null, {{ exact_product('unpaid_mw', 'rt_lbmp_usd_per_mwh') }})) as exact_unpaid,
        bool_or(is_estimate) as is_estimate
    from intervals
    group by operating_day, hour_beginning, customer_id, resource_id, kind
)

select
    operating_day,
    hour_beginning,
    customer_id,
    resource_id,
    kind,
    balanced_mw::decimal(18, 6) as day_ahead_mwh,
    divide_to_6_places(scheduled_mw_seconds, 3600) as scheduled_mwh,
    divide_to_6_places(actual_mw_seconds, 3600) as actual_mwh,
    actual_mwh - scheduled_mwh as deviation_mwh,
    if(unpaid_mw_seconds is null, 0, divide_to_6_places(unpaid_mw_seconds, 3600)) as unpaid_mwh,
    if(exact_unpaid is null, 0, divide_to_cents(exact_unpaid, 3600)) as unpaid_usd,
    is_estimate
from hours
