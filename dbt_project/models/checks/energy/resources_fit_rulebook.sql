with resources as (
    select *
    from {{ ref('stg_resources') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
),

days_with_zonal_events as (
    select distinct operating_day from {{ source('raw', 'events') }}
    where zone is not null and resource_id is null
),

-- MST 4.5 (ii), and 4.18 (ii) and (iii) of 2001.
capped as (
    select
        *,
        replace(exemption, '_', ' ') as capped_units,
        if(exemption = 'steam', steam_cap_mw, new_intermittent_cap_mw) as cap_mw
    from resources
    where exemption = 'steam' or (exemption = 'new_intermittent' and {{ has_exemption() }})
),

faults as (
    select
        operating_day,
        resource_source as source,
        'kind' as column_name,
        resource_id || ' is of kind ' || registered_kind || ', which the rulebook ' || rulebook
        || ' does not have. Set its valid_from, or choose another rulebook.' as message
    from resources
    where list_contains(string_split(missing_kinds, ' '), registered_kind)
    union all
    select
        operating_day,
        resource_source as source,
        'ptid' as column_name,
        resource_id || ' is of kind ' || kind || ', which is priced at a zone, but ' || ptid
        || ' is no zone''s PTID. Give its zone''s.' as message
    from resources
    where
        kind in ('load', 'virtual_supply', 'virtual_load', 'hub_poi', 'hub_pow')
        and ptid is not null and not is_priced_at_zone
    union all
    select
        operating_day,
        resource_source as source,
        'ptid' as column_name,
        resource_id || ' is of kind ' || registered_kind || ', and its ptid is blank. Give the PTID that prices it.'
            as message
    from resources
    where ptid is null and kind not in ('iso', 'transmission_owner')
    union all
    select
        operating_day,
        resource_source as source,
        'zone' as column_name,
        resource_id || ' has no zone, which '
        || if(kind = 'demand_reduction', 'prices its LSE''s charge', 'decides whether a zonal event covers it')
        || '. Fill it in.' as message
    from resources
    where
        zone is null
        and (
            kind = 'demand_reduction'
            or (({{ is_supplier() }} or kind = 'special_case') and operating_day in (from days_with_zonal_events))
        )
    union all
    select
        operating_day,
        resource_source as source,
        'uol_mw' as column_name,
        resource_id || ' is a ' || capped_units || ' unit, and its uol_mw counts towards the cap. Fill it in.'
            as message
    from capped
    where uol_mw is null
    union all
    select
        operating_day,
        min(resource_source) as source,
        'exemption' as column_name,
        'the ' || capped_units || ' units (' || string_agg(resource_id, ', ' order by resource_id) || ') add up to '
        || {{ plain('sum(uol_mw)') }} || ' MW, and the rulebook ' || rulebook || ' exempts at most '
        || {{ plain('cap_mw') }} || ' MW. Remove an exemption.' as message
    from capped
    group by operating_day, rulebook, capped_units, cap_mw
    having sum(uol_mw) > cap_mw
    union all
    select
        operating_day,
        min(request_source) as source,
        'resource_id' as column_name,
        resource_id || ' is covered by both a special_case_request and an emergency_demand_response in '
        || {{ which_hours() }} || '. Name it in the event of the programme that it is enrolled in.' as message
    from {{ ref('resource_hours') }}
    where request = 'both'
    group by operating_day, resource_id
),

idle_exemptions as (
    select
        operating_day,
        resource_source as source,
        'exemption' as column_name,
        resource_id || '''s exemption ' || exemption || ' has no effect '
        || if({{ may_be_exempt() }}, 'under the rulebook ' || rulebook, 'on a resource of kind ' || registered_kind)
        || '. Remove it, or end it with valid_to.' as message
    from resources
    where exemption is not null and not {{ has_exemption() }}
),

idle_columns as (
    select
        operating_day,
        resource_source as source,
        if(source_ptid is null or kind in ('transmission', 'tcc'), 'rent_share', 'source_ptid') as column_name,
        resource_id || ' is of kind ' || registered_kind || ', which has no use for a ' || column_name || '.' as message
    from resources
    where
        (source_ptid is not null and kind not in ('transmission', 'tcc'))
        or (rent_share is not null and kind <> 'transmission_owner')
),

idle_requests as (
    select
        operating_day,
        min(source) as source,
        'resource_id' as column_name,
        resource_id || ' is of kind ' || registered_kind || ', so its ' || min(event)
        || ' has no effect. Only the kind special_case is paid for one.' as message
    from {{ source('raw', 'events') }}
    inner join resources using (operating_day, resource_id)
    where event in ('special_case_request', 'emergency_demand_response') and kind <> 'special_case'
    group by operating_day, resource_id, registered_kind
)

select *, 'error' as severity from faults
union all
select *, 'warning' as severity from idle_exemptions
union all
select *, 'warning' as severity from idle_requests
union all
select *, 'warning' as severity from idle_columns
