-- MST 4.5 sends a regulating supplier's energy to Rate Schedule 15.3, whose formula is assumed here.
with regulating as (
    select * from {{ ref('supplier_intervals') }}
    where events is not null and supplier_case = 'regulating'
),

reductions as (
    select operating_day, resource_id, interval_end, eligible_mw, threshold_source
    from {{ source('python', 'der_reductions') }}
),

settled as (
    select
        regulating.* exclude (settled_mw),
        eligible_mw,
        threshold_source,
        actual_mw + coalesce(eligible_mw, 0) as supplied_mw,
        {{ lesser('supplied_mw', 'agc_mw') }}::decimal(18, 8) as settled_mw
    from regulating
    left join reductions using (operating_day, resource_id, interval_end)
),

lines as (
    select
        {{ line_keys() }},
        'RT_REGULATION_ENERGY' as charge_code,
        {{ at_lbmp('settled_mw - balanced_mw', 'rt') }},
        branch,
        settled_mw,
        balanced_mw as das_mw,  -- Its published name.
        agc_mw,
        eligible_mw,
        {{ meter_determinants() }},
        events,
        day_ahead_source,
        schedule_source,
        event_source,
        threshold_source
    from settled
)

{{ select_with_schedule_parts('lines') }}
