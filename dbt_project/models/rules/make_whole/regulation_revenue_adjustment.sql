-- MST 4.6.1 sends this to Rate Schedule 15.3, whose formula is assumed here. Energy that the AGC signal moves
-- away from the base point settles at the LBMP, and this turns that into the resource's bid.
--     (B(RTS, X) − P × (X − RTS)) × w, where X is moved_to_mw
with bids as (
    select operating_day, resource_id, hour_beginning, {{ curve_columns('rt_bid') }} from {{ ref('make_whole_hours') }}
),

costs as (
    select
        *,
        {{ bid_cost('rt_bid', 'moved_to_mw') }} - {{ bid_cost('rt_bid', 'rts_mw') }} as bid_change_usd_per_hour
    from {{ ref('make_whole_intervals') }}
    inner join bids using (operating_day, resource_id, hour_beginning)
    where is_adjusted
)

select
    {{ line_keys() }},
    'REGULATION_REVENUE_ADJUSTMENT' as charge_code,
    (bid_change_usd_per_hour - hourly_value(moved_to_mw - rts_mw, rt_lbmp_usd_per_mwh)) * seconds
        as exact_amount,
    3600 as divisor,
    case
        -- adjustment_limited_storage: Limited storage settles on the hour's net energy, which is not adjusted. [A]
        when limited_storage_source is not null then 'adjustment_limited_storage'
        -- adjustment_moved_up: It followed the AGC signal above its base point, and earns its bid on that energy. [A]
        when moved_to_mw > rts_mw then 'adjustment_moved_up'
        -- adjustment_moved_down: It followed the AGC signal below its base point, and keeps its margin there. [A]
        when moved_to_mw < rts_mw then 'adjustment_moved_down'
        -- adjustment_not_moved: Its output did not leave its base point in the direction of the AGC signal. [A]
        else 'adjustment_not_moved'
    end as branch,
    bid_change_usd_per_hour,
    rt_lbmp_usd_per_mwh as lbmp_usd_per_mwh,
    moved_to_mw,
    rts_mw,
    agc_mw,
    actual_mw,
    eligible_mw,
    is_estimate,
    rt_price_source,
    schedule_source,
    meter_source,
    revenue_meter_source,
    event_source,
    threshold_source,
    limited_storage_source,
    rt_bid_source
from costs
