with intervals as (
    select * from {{ ref('resource_intervals') }}
),

faults as (
    select
        operating_day,
        resource_id,
        interval_end,
        meter_source as source,
        'meter' as input_table,
        true as is_gap,
        'has no meter reading for ' as fault,
        '. Add the rows to a meter or revenue_meter file, or run with --estimate.' as advice
    from intervals
    where actual_mw is null and ({{ is_supplier() }} or {{ has_one_way_meter() }})
    union all
    select
        operating_day,
        resource_id,
        interval_end,
        schedule_source as source,
        'real_time_schedules' as input_table,
        true as is_gap,
        'has no real-time schedule for ' as fault,
        '. Add the rows to real_time_schedules; write 0 where nothing was scheduled.' as advice
    from intervals
    where rts_mw is null and ({{ is_supplier() }} or kind in ('import', 'export'))
    union all
    select
        operating_day,
        resource_id,
        interval_end,
        coalesce(meter_source, revenue_meter_source) as source,
        'meter' as input_table,
        false as is_gap,
        'was scheduled to withdraw but has no metered withdrawal for ' as fault,
        '. Fill withdrawal_mw, or withdrawal_mwh in revenue_meter.' as advice
    from intervals
    where withdrawal_mw is null and rts_mw < 0 and actual_mw is not null and {{ is_supplier() }}
)

select
    operating_day,
    'error' as severity,
    min(source) as source,
    resource_id,
    input_table,
    list(interval_end) filter (where is_gap) as gap_ends,
    resource_id || ' ' || fault || {{ which_intervals() }} || advice as message
from faults
group by operating_day, resource_id, input_table, fault, advice
