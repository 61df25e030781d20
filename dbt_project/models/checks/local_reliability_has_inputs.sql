{{ config(meta={'needs': [
    'storm_watch_constraints', 'storm_watch_shares', 'alternate_fuel_burns', 'alternate_fuel_agreements'
]}) }}

with months as (
    {{ month_ends() }}
),

resources as (
    select * from {{ ref('stg_resources') }}
),

rulebooks as (
    select * from {{ source('raw', 'rulebooks') }}
),

shares as (
    select operating_day, resource_id, share, source
    from {{ source('raw', 'storm_watch_shares') }}
    inner join months using (operating_day)
),

storms as (
    select last_day(operating_day) as operating_day, min(source) as source
    from {{ source('raw', 'storm_watch_constraints') }}
    group by last_day(operating_day)
),

fuel_rows as (
    select operating_day, resource_id, source from {{ source('raw', 'alternate_fuel_burns') }}
    union all
    select operating_day, resource_id, source
    from {{ source('raw', 'alternate_fuel_agreements') }}
    inner join months using (operating_day)
),

claims as (
    select
        operating_day, resource_id, source, rulebook, 'Storm Watch' as subject, has_storm_watch_charge as applies,
        ['J'] as zones
    from shares
    inner join rulebooks using (operating_day)
    union all
    select
        operating_day, resource_id, source, rulebook, 'alternate fuel' as subject,
        has_alternate_fuel_recovery as applies, ['J', 'K'] as zones
    from fuel_rows
    inner join rulebooks using (operating_day)
),

storm_faults as (
    select
        operating_day,
        'error' as severity,
        min(source) as source,
        'the month''s shares add up to ' || {{ plain('sum(share)') }} || '. Lower them to 1 or less.' as message
    from shares
    group by operating_day
    having sum(share) > 1
    union all
    select
        operating_day,
        'error' as severity,
        storms.source,
        resource_id || ' is a load in Zone J and the month had a Storm Watch, but it has no share of the costs. '
        || 'Add one to storm_watch_shares.' as message
    from storms
    inner join resources using (operating_day)
    left join shares using (operating_day, resource_id)
    where kind = 'load' and zone = 'J' and share is null
    union all
    select
        operating_day,
        'warning' as severity,
        min(shares.source) as source,
        'storm_watch_constraints has no row in ' || strftime(operating_day, '%Y-%m')
        || ', so no Storm Watch Costs are charged.' as message
    from shares
    left join storms using (operating_day)
    where storms.source is null
    group by operating_day
)

select storm_faults.*
from storm_faults
inner join rulebooks using (operating_day)
where has_storm_watch_charge
union all
select
    operating_day,
    if(applies, 'error', 'warning') as severity,
    min(source) as source,
    case
        when not applies
            then 'the rulebook ' || rulebook || ' settles no ' || subject || ', so these rows were not used.'
        when kind is null
            then
                resource_id || ' is not valid on ' || operating_day || ', when its ' || subject
                || ' is billed. Change its valid_to, or name another resource.'
        else
            resource_id || ' is in ' || coalesce('Zone ' || zone, 'no zone') || ', but ' || subject
            || ' is settled only in Zone ' || array_to_string(zones, ' or ')
            || '. Correct its zone, or remove the row.'
    end as message
from claims
left join resources using (operating_day, resource_id)
where not applies or zone is null or not list_contains(zones, zone)
group by operating_day, resource_id, rulebook, subject, applies, zones, kind, zone
