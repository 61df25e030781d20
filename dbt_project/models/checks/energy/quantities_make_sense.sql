with resources as (
    select operating_day, resource_id, kind, is_aggregation, uol_mw, lol_mw from {{ ref('stg_resources') }}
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

-- The day's largest value shows a wrong unit, whatever the hours between do.
peaks as (
    {% for table, column in [
        ('meter', 'mw'), ('revenue_meter', 'mwh'), ('real_time_schedules', 'mw'), ('day_ahead_schedules', 'mw')
    ] %}
        select
            operating_day,
            resource_id,
            '{{ table }}' as table_name,
            '{{ column }}' as column_name,
            max(abs({{ column }})) as peak_mw,
            min(source) as source
        from {{ source('raw', table) }}
        group by operating_day, resource_id
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

scales as (
    select
        *,
        table_name like '%meter' as is_meter,
        if(table_name like '%meter', 'reads', 'is scheduled at') as verb,
        'If the file is in ' || if(column_name = 'mw', 'kW', 'kWh') || ', name the column '
        || replace(column_name, 'm', 'k') || '.' as kilo_advice,
        if(uol_mw > 0, greatest(uol_mw, abs(lol_mw)), null) as limit_mw,
        nullif(coalesce(
            max(if(table_name = 'real_time_schedules', peak_mw, null)) over resource_day,
            max(if(table_name = 'day_ahead_schedules', peak_mw, null)) over resource_day
        ), 0) as scheduled_mw
    from peaks
    inner join resources using (operating_day, resource_id)
    window resource_day as (partition by operating_day, resource_id)
),

out_of_scale as (
    select
        operating_day,
        resource_id,
        source,
        column_name,
        case
            when peak_mw > 3 * limit_mw then verb || ' more than three times its operating limit. ' || kilo_advice
            -- All of New York has never drawn 35,000 MW.
            when peak_mw > 35000 then verb || ' more than the whole state draws. ' || kilo_advice
            when not is_meter or peak_mw = 0 then null
            when peak_mw > 50 * scheduled_mw then 'reads more than 50 times its schedule. ' || kilo_advice
            when peak_mw * 200 < scheduled_mw
                then
                    'reads less than a 200th of its schedule. If its file is in MW or MWh and was read as kW or '
                    || 'kWh, or lacks a multiplier, correct that. If the schedule is in kW, name its column kw.'
            when
                table_name = 'meter'
                and (peak_mw * 4 / scheduled_mw between 0.9 and 1.1 or peak_mw * 12 / scheduled_mw between 0.9 and 1.1)
                then
                    'reads about a quarter or a twelfth of its schedule. If the file has the energy of each 15 or '
                    || '5 minutes, name the column mwh or kwh.'
            when
                table_name = 'meter' and {{ is_supplier() }}
                and (peak_mw / scheduled_mw between 3.6 and 4.4 or peak_mw / scheduled_mw between 10.8 and 13.2)
                then
                    'reads about 4 or 12 times its schedule. If the file has power and not the energy of each 15 '
                    || 'or 5 minutes, name the column mw or kw.'
        end as fault
    from scales
),

doubts as (
    select operating_day, resource_id, source, column_name, fault from out_of_scale
    union all
    select operating_day, resource_id, source, column_name, fault from ({{ meters_with_another_sign() }})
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
            when kind = 'load'
                then
                    'has a negative meter reading, so it is paid for that energy. Check the sign. '
                    || {{ sign_advice() }}
            when kind in ('demand_reduction', 'special_case')
                then 'has a negative reduction. Write 0 where none was verified.'
            when kind = 'controllable_line' then 'has a negative flow. Register each direction as a line of its own.'
            else 'has a negative mw. Where withdrawals have their own column, mw is the injection alone.'
        end as fault
    from meter
    where mw < 0 and ({{ has_one_way_meter() }} or is_aggregation or withdrawal_mw > 0)
    union all
    select
        operating_day,
        resource_id,
        source,
        'warning' as severity,
        column_name,
        fault
    from doubts
    where fault is not null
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
)

select
    operating_day,
    severity,
    min(source) as source,
    column_name,
    resource_id || ' ' || fault as message
from faults
group by operating_day, resource_id, severity, column_name, fault
