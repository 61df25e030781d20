with resources as (
    select operating_day, resource_id, kind, uol_mw, lol_mw from {{ ref('stg_resources') }}
),

one_way as (
    select * from resources
    where not {{ is_supplier() }}
),

schedules as (
    select operating_day, resource_id, mw, source from {{ source('raw', 'day_ahead_schedules') }}
    union all
    select operating_day, resource_id, mw, source from {{ source('raw', 'real_time_schedules') }}
),

meter as (
    select *
    from {{ source('raw', 'meter') }}
    inner join resources using (operating_day, resource_id)
),

faults as (
    select
        operating_day,
        resource_id,
        source,
        'error' as severity,
        'mw' as column_name,
        'has a negative schedule, but MW is positive in a ' || kind || '''s own direction. Change the sign.'
            as fault
    from schedules
    inner join one_way using (operating_day, resource_id)
    where mw < 0
    union all
    select
        operating_day,
        resource_id,
        source,
        if(kind = 'load', 'warning', 'error') as severity,
        'mw' as column_name,
        case
            when kind = 'load' then 'has a negative meter reading, so it is paid for that energy. Check the sign.'
            when kind in ('demand_reduction', 'special_case')
                then 'has a negative reduction. Write 0 where none was verified.'
            when kind = 'controllable_line' then 'has a negative flow. Register each direction as a line of its own.'
            else 'has a negative mw. Where withdrawals have their own column, mw is the injection alone.'
        end as fault
    from meter
    where mw < 0 and ({{ has_one_way_meter() }} or kind = 'der_aggregation' or withdrawal_mw > 0)
    union all
    select
        operating_day,
        resource_id,
        source,
        'warning' as severity,
        'mw' as column_name,
        'reads more than three times its operating limit. If the file is in kW, name the column kw.' as fault
    from meter
    where {{ is_supplier() }} and uol_mw > 0 and abs(mw) > 3 * greatest(uol_mw, abs(lol_mw))
    union all
    select
        operating_day,
        resource_id,
        source,
        'warning' as severity,
        'mwh' as column_name,
        'reads more than three times its operating limit. If the file is in kWh, name the column kwh.' as fault
    from {{ source('raw', 'revenue_meter') }}
    inner join resources using (operating_day, resource_id)
    where {{ is_supplier() }} and uol_mw > 0 and abs(mwh) > 3 * greatest(uol_mw, abs(lol_mw))
    union all
    select
        operating_day,
        resource_id,
        revenue_meter_source as source,
        'error' as severity,
        'mwh' as column_name,
        'has a negative mwh in an hour that also has injections or a withdrawal_mwh. Give the injection in mwh '
        || 'and the withdrawal in withdrawal_mwh.' as fault
    from {{ ref('scaled_meter') }}
    where is_ambiguous
    union all
    select
        operating_day,
        resource_id,
        source,
        'error' as severity,
        'actual_mw' as column_name,
        'flowed more than RTC scheduled, which is no failure. Correct or remove the row.' as fault
    from {{ source('raw', 'failed_transactions') }}
    where actual_mw > rtc_mw
    union all
    select
        operating_day,
        resource_id,
        source,
        'error' as severity,
        'mw' as column_name,
        'has a negative bilateral, which only a supplier that can withdraw may have. Change the sign.' as fault
    from {{ source('raw', 'bilateral_schedules') }}
    inner join resources using (operating_day, resource_id)
    where mw < 0 and kind not in ('storage', 'der_aggregation')
)

select
    operating_day,
    severity,
    min(source) as source,
    column_name,
    resource_id || ' ' || fault as message
from faults
group by operating_day, resource_id, severity, column_name, fault
