with totals as (
    select totals.*, hour_beginning, period_start, is_daily, is_zonal
    from {{ ref('stated_totals') }} as totals
    inner join {{ ref('pool_periods') }} as periods
        on totals.operating_day = periods.operating_day and totals.pool = periods.pool and starts_at = hour_beginning
),

misplaced as (
    select
        operating_day,
        charge_code,
        source,
        case
            when is_monthly and operating_day <> last_day(operating_day) then 'hour_beginning'
            when hour_beginning <> period_start then 'hour_beginning'
            when is_zonal = (zone is null) then 'zone'
            when withdrawals_mwh is null and charge_code <> 'NET_CONGESTION_RENT' then 'withdrawals_mwh'
        end as column_name,
        case
            when column_name = 'hour_beginning' and is_monthly
                then 'is shared by the month. Give the month''s cost and MWh in the first hour of its last day.'
            when column_name = 'hour_beginning'
                then 'is shared by the day. Give the day''s cost and MWh in its first hour alone.'
            when column_name = 'zone'
                then if(is_zonal, 'falls on one zone. Name it.', 'is shared by the whole market. Leave the zone blank.')
            else 'needs the MWh that share it. Fill them in.'
        end as fault
    from totals
),

hourly_pools as (
    select operating_day, charge_code, min(source) as source from totals
    where not is_daily
    group by operating_day, charge_code
),

faults as (
    select operating_day, min(source) as source, column_name, charge_code || ' ' || fault as message
    from misplaced
    where column_name is not null
    group by operating_day, charge_code, column_name, fault
    union all
    select
        operating_day,
        source,
        'hour_beginning' as column_name,
        charge_code || ' has no total for ' || {{ which_hours() }}
        || '. An hourly pool needs every hour of its day; write a cost of 0 where it had none.' as message
    from hourly_pools
    inner join {{ source('raw', 'hours') }} using (operating_day)
    anti join totals using (operating_day, charge_code, hour_beginning)
    group by operating_day, charge_code, source
)

select *, 'error' as severity from faults
