-- MST 4.5.1 and 4.5.4: the position is closed at the hour's real-time LBMP, which is the sum over its intervals.
select
    {{ line_keys() }},
    if(kind = 'virtual_supply', 'RT_VIRTUAL_SUPPLY', 'RT_VIRTUAL_LOAD') as charge_code,
    {{ at_lbmp("if(kind = 'virtual_supply', -balanced_mw, balanced_mw)", 'rt') }},
    -- virtual: Nothing flows, so the whole day-ahead position is closed at the real-time price.
    'virtual' as branch,
    balanced_mw as das_mw,  -- Its published name.
    day_ahead_source
from {{ ref('resource_intervals') }}
where kind in ('virtual_supply', 'virtual_load')
