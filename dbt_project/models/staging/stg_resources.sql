with resources as (
    select * from {{ source('raw', 'resources') }}
),

locations as (
    select * from {{ ref('locations') }}
)

select
    resources.operating_day,
    resources.resource_id,
    resources.customer_id,
    resources.kind,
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
left join locations as at_ptid on resources.ptid = at_ptid.ptid
left join locations as zones on coalesce(resources.zone, at_ptid.zone) = zones.zone
