-- What trading day-ahead gained over real time, and what it cost not to keep to the schedule (docs/margin.md).
-- `pnl` runs this same SQL on versions that were stored without it, so it reads only `rule_lines` and has no macro.
with lines as (
    -- A run has only the determinants of the rules that gave it lines.
    select
        null::decimal(14, 4) as das_mw,
        null::decimal(14, 4) as rts_mw,
        null::decimal(14, 4) as actual_mw,
        null::decimal(18, 8) as tolerance_mw,
        null::varchar as events
    where false
    union all by name
    select * from {{ ref('rule_lines') }}
),

intervals as (
    select
        *,
        starts_with(charge_code, 'DA') as is_position,
        case
            -- A load's forecast error, either way.
            when charge_code = 'RT_LOAD' then -quantity_mw
            when quantity_mw >= 0 or charge_code <> 'RT_SUPPLY' then null
            when das_mw <= 0 or actual_mw >= das_mw then null
            -- An outage: it was derated, or made nothing though it was not told to withdraw.
            when contains(events, 'uol_reduced') or (actual_mw <= 0 and rts_mw >= 0)
                then (das_mw - greatest(actual_mw, 0))::decimal(18, 8)
            -- Or it fell well below its base point. What the ISO dispatched down is no outage.
            when rts_mw > 0 and actual_mw < rts_mw - tolerance_mw
                then (least(das_mw, rts_mw) - actual_mw)::decimal(18, 8)
        end as short_mw
    from lines
    where charge_code in (
        'DA_SUPPLY', 'DA_LOAD', 'DA_IMPORT', 'DA_EXPORT', 'DA_VIRTUAL_SUPPLY', 'DA_VIRTUAL_LOAD',
        'DA_LINE_INJECTION', 'DA_LINE_WITHDRAWAL',
        -- Each interval of a position is balanced under just one of these, at the real-time price of the same place.
        'RT_SUPPLY', 'RT_REGULATION_ENERGY', 'RT_DER_BUYBACK', 'RT_DEMAND_SIDE_SUPPLY', 'RT_LOAD', 'RT_IMPORT',
        'RT_EXPORT', 'RT_VIRTUAL_SUPPLY', 'RT_VIRTUAL_LOAD', 'RT_LINE_INJECTION', 'RT_LINE_WITHDRAWAL'
    )
),

hours as (
    select
        operating_day,
        hour_beginning,
        customer_id,
        resource_id,
        charge_code in ('DA_LINE_WITHDRAWAL', 'RT_LINE_WITHDRAWAL') as is_sending_end,
        sum(if(is_position, quantity_mw, null)) as sold_mw,
        max(if(is_position, price_usd_per_mwh, null)) as da_lbmp_usd_per_mwh,
        sum(if(is_position, 0, seconds)) as priced_seconds,
        sum(if(is_position, null, price_usd_per_mwh * seconds)) as lbmp_seconds,
        sum(short_mw * seconds) as short_mw_seconds,
        sum(if(short_mw is null, null, short_mw::decimal(38, 8) * (price_usd_per_mwh * seconds))) as exact_bought
    from intervals
    group by operating_day, hour_beginning, customer_id, resource_id, is_sending_end
)

select
    operating_day,
    hour_beginning,
    customer_id,
    resource_id,
    is_sending_end,
    sold_mw::decimal(18, 8) as sold_mw,
    if(priced_seconds = 3600, sold_mw * (da_lbmp_usd_per_mwh * 3600 - lbmp_seconds), null) as exact_day_ahead_gain,
    if(short_mw_seconds is null, 0, divide_to_6_places(short_mw_seconds, 3600)) as short_mwh,
    if(
        short_mw_seconds is null, 0, divide_to_cents(exact_bought - short_mw_seconds * da_lbmp_usd_per_mwh, 3600)
    ) as short_usd
from hours
where sold_mw is not null
