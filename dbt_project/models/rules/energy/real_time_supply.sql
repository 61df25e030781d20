-- MST 4.5.2.1: settled MW less the day-ahead schedule, at the real-time LBMP. A station's own use too (4.7.4).
with lines as (
    select
        {{ line_keys() }},
        'RT_SUPPLY' as charge_code,
        {{ at_lbmp('settled_mw - balanced_mw', 'rt') }},
        branch,
        tolerance_branch,
        kind_branch,
        member_type,
        settled_mw,
        balanced_mw as das_mw,  -- Its published name.
        rts_mw,
        if(tolerance_branch is null, null, tolerance_mw) as tolerance_mw,
        {{ meter_determinants() }},
        events,
        day_ahead_source,
        schedule_source,
        event_source,
        resource_source,
        members_source
    from {{ ref('supplier_intervals') }}
    where not {{ during('regulating') }} and not (kind = 'der_aggregation' and buys_back_der)
)

{{ select_with_schedule_parts('lines') }}
