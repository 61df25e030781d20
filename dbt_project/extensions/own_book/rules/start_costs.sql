select
    {{ line_keys() }},
    'START_COST' as charge_code,
    -start_usd as exact_amount,
    1 as divisor,
    -- metered_start: It injected in this interval and not in the one before, which counts as a start. [A]
    'metered_start' as branch,
    start_usd,
    metered_mw,
    is_estimate,
    cost_source,
    meter_source,
    revenue_meter_source
from {{ ref('metered_starts') }}
where previous_mw is not null
