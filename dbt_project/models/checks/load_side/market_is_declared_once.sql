with resources as (
    select * from {{ ref('stg_resources') }}
),

isos as (
    select
        operating_day,
        count(*) as iso_count,
        string_agg(resource_id, ' and ' order by resource_source) as iso_names,
        min(resource_source) as iso_source,
        max(resource_source) as last_source
    from resources
    where kind = 'iso'
    group by operating_day
),

faults as (
    select
        operating_day,
        last_source as source,
        'kind' as column_name,
        iso_names || ' are of kind iso, and a market has one (see ' || place(iso_source) || '). Keep one.' as message
    from isos
    where iso_count > 1
    union all
    select
        operating_day,
        min(source) as source,
        null as column_name,
        'market_totals is for a participant, but the iso at ' || place(iso_source)
        || ' makes this a whole market, which works out its own. Remove one of the two.' as message
    from {{ source('raw', 'market_totals') }}
    inner join isos using (operating_day)
    group by operating_day, iso_source
    union all
    select
        operating_day,
        resource_source as source,
        'rent_share' as column_name,
        resource_id || ' is a transmission_owner, and needs its share of congestion rent. Fill it in.' as message
    from resources
    where kind = 'transmission_owner' and rent_share is null
    union all
    select
        operating_day,
        min(resource_source) as source,
        'rent_share' as column_name,
        'the Transmission Owners'' shares add up to ' || {{ plain('sum(rent_share)') }} || '. Make them add up to 1'
        || if(iso_count is null, ' or less.', '.') as message
    from resources
    left join isos using (operating_day)
    where kind = 'transmission_owner'
    group by operating_day, iso_count
    -- A participant need not be the only owner.
    having sum(rent_share) > 1 or (iso_count is not null and sum(rent_share) < 1)
)

select *, 'error' as severity from faults
