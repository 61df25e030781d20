with units as (
    select * from {{ ref('station_power_units') }}
),

blanks as (
    select *, 'remote_rate_usd_per_mwh' as column_name, 'took more than it gave in the month' as reason
    from units
    where net_mwh < 0 and remote_rate_usd_per_mwh is null
    union all
    select *, 'third_party_rate_usd_per_mwh' as column_name, 'took more than it gave in the month' as reason
    from units
    where net_mwh < 0 and third_party_rate_usd_per_mwh is null
    union all
    select *, if(may_call_energy is null, 'may_call_energy', 'is_sale') as column_name, 'is jointly owned' as reason
    from units
    where owned_share < 1 and (may_call_energy is null or is_sale is null)
    union all
    select *, 'external_output_mwh' as column_name, 'is an import' as reason
    from units
    where is_external and external_output_mwh is null
)

select
    operating_day,
    'error' as severity,
    station_power_source as source,
    column_name,
    resource_id || ' ' || reason || ', so station power needs its ' || column_name || '. Fill it in.' as message
from blanks
union all
select
    operating_day,
    'error' as severity,
    min(station_power_source) as source,
    'share' as column_name,
    'the owners'' shares of ' || resource_id || ' add up to ' || {{ plain('sum(owned_share)') }}
    || '. Lower them to 1 or less; a blank share is 1.' as message
from units
group by operating_day, resource_id
having sum(owned_share) > 1
union all
select
    operating_day,
    'warning' as severity,
    min(source) as source,
    null as column_name,
    'the rulebook ' || rulebook || ' does not net station power, so these rows were not used.' as message
from {{ source('raw', 'station_power') }}
inner join {{ source('raw', 'rulebooks') }} using (operating_day)
where not has_station_power and operating_day = last_day(operating_day)
group by operating_day, rulebook
union all
select
    operating_day,
    'warning' as severity,
    source,
    'resource_id' as column_name,
    resource_id || ' is not valid on any day of ' || strftime(operating_day, '%Y-%m')
    || ', so it has no station power then.' as message
from {{ source('raw', 'station_power') }}
anti join {{ ref('month_holders') }} using (operating_day, resource_id)
where operating_day = last_day(operating_day)
