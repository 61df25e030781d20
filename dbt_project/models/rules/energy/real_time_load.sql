-- MST 4.5.3.1: actual withdrawals less the day-ahead schedule, at the zone's real-time LBMP.
with lines as (
    select
        {{ line_keys() }},
        'RT_LOAD' as charge_code,
        {{ at_lbmp('balanced_mw - actual_mw', 'rt') }},
        -- load_imbalance: A load pays for what it took beyond its schedule, and is paid for what it left.
        'load_imbalance' as branch,
        balanced_mw as das_mw,  -- Its published name.
        {{ meter_determinants() }},
        day_ahead_source
    from {{ ref('resource_intervals') }}
    where kind = 'load'
)

{{ select_with_schedule_parts('lines') }}
