-- 4.21 (2001): every provider of reserves is paid the real-time LBMP for the energy of an activation. A supplier
-- gets that on its usual line, and a load by buying less.
select
    {{ line_keys() }},
    'RT_ACTIVATED_REDUCTION' as charge_code,
    {{ at_lbmp(greater('actual_mw - das_mw', '0'), 'rt') }},
    -- reduction_on_activation: Its reserves were activated, so what it reduced beyond its schedule is paid the price.
    'reduction_on_activation' as branch,
    actual_mw,
    das_mw,
    day_ahead_source,
    meter_source,
    revenue_meter_source,
    event_source
from {{ ref('activated_intervals') }}
where is_paid
