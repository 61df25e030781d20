with resources as (
    select * from {{ source('raw', 'resources') }}
),

locations as (
    select * from {{ ref('locations') }}
),

-- MST 4.1.10.1: an aggregation of one type of resource follows that type's rules. The demand side has the DER rules,
-- and the other types may not join one.
single_types as (
    select operating_day, resource_id, min(member_type) as member_type, {{ first_source('source') }} as members_source
    from {{ source('raw', 'aggregation_members') }}
    group by operating_day, resource_id
    having
        count(distinct member_type) = 1
        and min(member_type) in ('generator', 'wind', 'solar', 'landfill_gas', 'storage')
)

select
    resources.operating_day,
    resources.resource_id,
    resources.customer_id,
    coalesce(member_type, resources.kind) as kind,
    resources.kind as registered_kind,
    resources.kind = 'der_aggregation' as is_aggregation,
    members_source,
    resources.ptid,
    zones.zone,
    zones.ptid as zone_ptid,
    resources.uol_mw::decimal(12, 4) as uol_mw,
    resources.lol_mw::decimal(12, 4) as lol_mw,
    resources.exemption,
    resources.source_ptid,
    resources.rent_share,
    resources.source as resource_source,
    coalesce(resources.lse_id, resources.customer_id) as lse_id,
    at_ptid.ptid is not null as is_priced_at_zone
from resources
left join single_types using (operating_day, resource_id)
left join locations as at_ptid on resources.ptid = at_ptid.ptid
left join locations as zones on coalesce(resources.zone, at_ptid.zone) = zones.zone
