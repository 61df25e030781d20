-- MST 4.5.9.2 to 4.5.9.4 of the 2019 draft: the day-ahead schedule is bought back, and injections and
-- withdrawals settle on their own, whatever the price's sign and in pickups too.
with aggregations as (
    select * from {{ ref('der_intervals') }}
    where buys_back_der and supplier_case <> 'regulating'
),

parts as (
    -- der_buyback: The whole day-ahead schedule is bought back at the real-time price.
    select *, 'RT_DER_BUYBACK' as charge_code, 'der_buyback' as part, -balanced_mw as part_mw
    from aggregations
    where balanced_mw <> 0
    union all
    -- der_injection: Scheduled to supply, it is paid for injections up to its schedule plus the tolerance.
    select
        *,
        'RT_DER_INJECTION' as charge_code,
        'der_injection' as part,
        if(is_unlimited, injection_mw, {{ lesser('injection_mw', 'cap_mw') }}) as part_mw
    from aggregations
    where rts_mw > 0 and not {{ during('reserve_activation') }}
    union all
    -- der_activated: The ISO asked for energy from its reserves (4.6.3), so all of its injection is paid.
    select *, 'RT_DER_INJECTION' as charge_code, 'der_activated' as part, injection_mw as part_mw
    from aggregations
    where {{ during('reserve_activation') }}
    union all
    -- der_withdrawal: Scheduled to withdraw, it pays for at least its schedule less the tolerance.
    select
        *,
        'RT_DER_WITHDRAWAL' as charge_code,
        'der_withdrawal' as part,
        {{ lesser('-withdrawal_mw', 'cap_mw') }} as part_mw
    from aggregations
    where rts_mw < 0
),

lines as (
    select
        {{ line_keys() }},
        charge_code,
        {{ at_lbmp('part_mw', 'rt') }},
        part as branch,
        if(part in ('der_buyback', 'der_activated'), null, tolerance_case) as tolerance_branch,
        if(tolerance_branch is null, null, tolerance_mw) as tolerance_mw,
        balanced_mw as das_mw,  -- Its published name.
        rts_mw,
        injection_mw,
        withdrawal_mw,
        {{ meter_determinants() }},
        day_ahead_source,
        schedule_source
    from parts
)

{{ select_with_schedule_parts('lines') }}
