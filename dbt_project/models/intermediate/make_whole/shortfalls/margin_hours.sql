-- One row for each resource and hour whose day-ahead margin may be assured (MST 4.6.5), with what its own bids say.
with cuts as (
    select operating_day, resource_id, hour_beginning, -real_time_bilateral_mw as cut_mw
    from {{ ref('resource_hours') }}
    where real_time_bilateral_mw < 0
),

capacity_limits as (
    select operating_day, resource_id, hour_beginning, capacity_limit_source from {{ ref('capacity_limited_hours') }}
),

hours as (
    select
        *,
        {{ curve_columns('da_bid') }},
        {{ curve_columns('rt_bid') }},
        -- A demand-side resource has reserves and regulation only. A bilateral that it cut is not bought back.
        case
            when not {{ is_supplier() }} then 0
            when das_with_bilaterals_mw > 0 then greatest(das_with_bilaterals_mw - coalesce(cut_mw, 0), 0)
            else das_with_bilaterals_mw
        end::decimal(14, 4) as das_less_cuts_mw,
        greatest(das_less_cuts_mw, 0) + awarded_mw as sold_mw,
        has_award or (das_with_bilaterals_mw <> 0 and {{ is_supplier() }}) as is_sold,
        least(greatest(da_bid.first_mw, rt_bid.first_mw, 0), das_less_cuts_mw) as lowest_mw
    from {{ ref('make_whole_hours') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    left join cuts using (operating_day, resource_id, hour_beginning)
    left join capacity_limits using (operating_day, resource_id, hour_beginning)
    where has_margin_assurance and bids_day_ahead and bids_real_time and (is_sold or kind = 'storage')
    -- What a store does in its other hours decides what it has for these.
    qualify bool_or(is_sold) over (partition by operating_day, resource_id)
)

select
    operating_day,
    resource_id,
    hour_beginning,
    das_less_cuts_mw,
    da_bid,
    rt_bid,
    da_bid.normal_uol_mw as da_normal_uol_mw,
    {{ bid_cost('da_bid', 'das_less_cuts_mw') }} as da_scheduled_cost_usd,
    {{ bid_cost('rt_bid', 'das_less_cuts_mw') }} as rt_scheduled_cost_usd,
    coalesce(rt_bid_mode like '%flexible', true) as is_flexible,
    coalesce(
        rt_bid.emergency_uol_mw < das_less_cuts_mw
        or rt_bid.emergency_uol_mw < least(sold_mw, da_bid.emergency_uol_mw)
        or rt_bid.normal_uol_mw < least(sold_mw, da_bid.normal_uol_mw)
        or (is_flexible and rt_bid.last_mw < das_less_cuts_mw),
        false
    ) as lowered_own_limit,
    -- Conditions (ii) and (iv) of 4.5.2.3.
    coalesce(sold_mw > da_bid.normal_uol_mw and rt_bid.emergency_uol_mw >= da_bid.normal_uol_mw, false)
        as may_be_energy_limited,
    coalesce(
        das_less_cuts_mw > 0
        and rt_bid.curve is distinct from da_bid.curve
        and (
            {{ bid_cost('rt_bid', 'lowest_mw') }} - {{ energy_bid_cost('rt_bid', 0) }}
            > {{ bid_cost('da_bid', 'lowest_mw') }} - {{ energy_bid_cost('da_bid', 0) }}
            or {{ is_dearer_below('rt_bid', 'da_bid', 'das_less_cuts_mw') }}
        ),
        false
    ) as raised_energy_bid,
    coalesce(das_less_cuts_mw > 0 and rt_bid.start_up_usd > da_bid.start_up_usd, false) as raised_start_up_bid,
    coalesce(rt_bid.regulation_usd_per_mwh > da_bid.regulation_usd_per_mwh, false) as raised_regulation_bid,
    da_bid_source,
    da_ancillary_source,
    capacity_limit_source
from hours
