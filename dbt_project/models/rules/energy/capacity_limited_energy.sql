-- MST 4.5.2.3: energy sold day-ahead above the approved obligation is bought back here. The other real-time
-- rules then balance against the obligation, so none of it is billed twice.
with limited as (
    select
        *,
        das_mw + coalesce(day_ahead_bilateral_mw, 0) as das_with_bilaterals_mw
    from {{ ref('resource_hours') }}
    where obligation_mw is not null
)

select
    {{ line_keys() }},
    'RT_CAPACITY_LIMITED_ENERGY' as charge_code,
    {{ at_hourly_lbmp('obligation_mw - das_with_bilaterals_mw') }},
    -- energy_above_capacity_limit: The ISO reduced its limit, so it buys back the energy above its obligation.
    'energy_above_capacity_limit' as branch,
    das_with_bilaterals_mw as das_mw,  -- Its published name.
    obligation_mw,
    day_ahead_source,
    bilateral_source,
    capacity_limit_source
from limited
left join {{ ref('hourly_prices') }} using (operating_day, ptid, hour_beginning)
where obligation_mw <> das_with_bilaterals_mw
