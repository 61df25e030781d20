-- MST 4.5.3.1: what a Behind-the-Meter resource withdraws is charged to its LSE, at its zone's price as load is.
select
    {{ line_keys() }},
    'RT_HOST_LOAD' as charge_code,
    {{ at_lbmp('actual_mw', 'rt') }},
    -- host_load: Its generator did not cover its host load, so its LSE pays for the withdrawal.
    'host_load' as branch,
    {{ meter_determinants() }},
    resource_source
from {{ ref('host_load_intervals') }}
