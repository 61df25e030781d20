-- MST 4.1.8 and 4.1.9.1: only Zone J bears Storm Watch Costs, and only units in J and K recover a fuel's.
with months as (
    {{ month_ends() }}
),

holders as (
    select * from {{ ref('month_holders') }}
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
    select last_day(given.operating_day) as operating_day, given.operating_day as held_day, min(source) as source
    from {{ source('raw', 'storm_watch_constraints') }} as given
    group by given.operating_day
),

registered_claims as (
    select operating_day, resource_id, source, 'Storm Watch' as subject, kind, zone
    from shares
    left join holders using (operating_day, resource_id)
    union distinct
    select operating_day, resource_id, source, 'alternate fuel' as subject, kind, zone
    from {{ source('raw', 'alternate_fuel_agreements') }}
    inner join months using (operating_day)
    left join holders using (operating_day, resource_id)
    union distinct
    select operating_day, resource_id, source, 'alternate fuel' as subject, kind, zone
    from {{ source('raw', 'alternate_fuel_burns') }}
    inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
),

claims as (
    select
        registered_claims.*,
        rulebook,
        if(subject = 'Storm Watch', has_storm_watch_charge, has_alternate_fuel_recovery) as applies,
        if(subject = 'Storm Watch', ['J'], ['J', 'K']) as zones
    from registered_claims
    inner join rulebooks using (operating_day)
),

storm_faults as (
    select
        operating_day,
        'error' as severity,
        min(storms.source) as source,
        resource_id || ' is a load in Zone J and the month had a Storm Watch, but it has no share of the costs. '
        || 'Add one to storm_watch_shares.' as message
    from storms
    inner join holders using (operating_day, held_day)
    anti join shares using (operating_day, resource_id)
    where kind = 'load' and zone = 'J'
    group by operating_day, resource_id
    union all
    select
        operating_day,
        'warning' as severity,
        shares.source,
        resource_id || ' is not valid on ' || string_agg(held_day::varchar, ', ' order by held_day)
        || ', so it bears none of the Storm Watch Costs of then.' as message
    from shares
    inner join storms using (operating_day)
    anti join holders using (operating_day, held_day, resource_id)
    group by operating_day, resource_id, shares.source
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
                resource_id || ' is not valid on any day of ' || strftime(operating_day, '%Y-%m') || ', for which its '
                || subject || ' is given. Change its valid_from or valid_to, or remove the row.'
        else
            resource_id || ' is in ' || coalesce('Zone ' || zone, 'no zone') || ', but ' || subject
            || ' is settled only in Zone ' || array_to_string(zones, ' or ')
            || '. Correct its zone, or remove the row.'
    end as message
from claims
where not applies or zone is null or not list_contains(zones, zone)
group by operating_day, resource_id, rulebook, subject, applies, zones, kind, zone
