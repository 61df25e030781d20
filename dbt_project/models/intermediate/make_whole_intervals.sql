-- A reduction may come from a baseline, which only the Python rules know.
with reductions as (
    select operating_day, resource_id, interval_end, reduction_mw, eligible_mw, threshold_source
    from {{ source('python', 'der_reductions') }}
)

select
    bid_intervals.*,
    eligible_mw,
    threshold_source,
    coalesce(reductions.reduction_mw, 0)::decimal(14, 4) as reduction_mw,
    (actual_mw + coalesce(reductions.reduction_mw, 0))::decimal(14, 4) as delivered_mw
from {{ ref('bid_intervals') }} as bid_intervals
left join reductions using (operating_day, resource_id, interval_end)
