with lines as (
    select operating_day, resource_id, ptid, withdrawal_ptid, loss_share, line.source as line_source, resource_source
    from {{ ref('stg_resources') }}
    left join {{ source('raw', 'controllable_lines') }} as line using (operating_day, resource_id)
    where kind = 'controllable_line'
),

-- `mw_per_flow` is what an end injects for each MW delivered.
ends as (
    select operating_day, resource_id, 'injection' as line_end, ptid, 1 as mw_per_flow, resource_source as line_source
    from lines
    union all
    select
        operating_day,
        resource_id,
        'withdrawal' as line_end,
        withdrawal_ptid as ptid,
        -1 - loss_share as mw_per_flow,
        line_source
    from lines
),

flows as (
    select {{ line_keys() }}, 'DA' as market, das_mw, das_mw as flow_mw, false as is_estimate, day_ahead_source
    from {{ ref('resource_hours') }}
    where kind = 'controllable_line' and das_mw <> 0
    union all by name
    select
        {{ line_keys() }},
        'RT' as market,
        balanced_mw as das_mw,  -- The same for a line, which has no bilateral or capacity limit.
        actual_mw - balanced_mw as flow_mw,
        {{ meter_determinants() }},
        day_ahead_source
    from {{ ref('resource_intervals') }}
    where kind = 'controllable_line'
)

select * replace (mw_per_flow::decimal(12, 8) as mw_per_flow)
from flows
inner join ends using (operating_day, resource_id)
left join {{ ref('stg_day_ahead_prices') }} using (operating_day, ptid, hour_beginning)
left join {{ ref('stg_real_time_prices') }} using (operating_day, ptid, interval_end)
