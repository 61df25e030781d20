-- MST 4.6.1 sends these to Rate Schedule 15.3, whose formulas are assumed here.
with regulating as (
    select
        *,
        {{ greater('rt_mw - da_mw', '0') }}::decimal(14, 4) as added_mw,
        if(da_mw > 0, {{ greater('da_price_usd_per_mwh', 'rt_price_usd_per_mwh') }}, rt_price_usd_per_mwh)
            as higher_price_usd_per_mwh
    from {{ ref('ancillary_intervals') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where product = 'regulation' and rt_mw > 0 and pays_regulation_movement
)

select
    {{ line_keys() }},
    'RT_REGULATION_MOVEMENT' as charge_code,
    movement_mw::decimal(38, 4) * movement_usd_per_mw * performance_index as exact_amount,
    1 as divisor,
    -- regulation_movement: Instructed movement is paid its price, scaled by how well it was followed. [A]
    'regulation_movement' as branch,
    movement_mw,
    movement_usd_per_mw,
    performance_index,
    performance_source,
    rt_ancillary_price_source
from regulating
where operating_day >= regulation_movement_begins

union all by name

select
    {{ line_keys() }},
    'RT_REGULATION_PERFORMANCE' as charge_code,
    -regulation_performance_factor * (1 - performance_index) * (
        added_mw::decimal(38, 4) * rt_price_usd_per_mwh + (rt_mw - added_mw)::decimal(38, 4) * higher_price_usd_per_mwh
    ) * seconds as exact_amount,
    3600 as divisor,
    -- regulation_performance: The share of its capacity that was not delivered is charged, with a margin. [A]
    'regulation_performance' as branch,
    regulation_performance_factor,
    performance_index,
    rt_mw,
    da_mw,
    added_mw,
    da_price_usd_per_mwh,
    rt_price_usd_per_mwh,
    higher_price_usd_per_mwh,
    performance_source,
    da_ancillary_source,
    rt_ancillary_source,
    da_ancillary_price_source,
    rt_ancillary_price_source
from regulating
where performance_index < 1
