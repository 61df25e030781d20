-- One row for each day and bilateral's path that enters or leaves New York (MST 4.4.1.5). A wheel does both.
with external_buses as (
    select ptid, zone from {{ ref('locations') }}
    where length(zone) > 1
    union all
    select ptid, null as zone from {{ ref('proxy_buses') }}
)

select
    operating_day,
    resource_id,
    source_ptid,
    origin.zone as source_zone,
    origin.ptid is not null as is_import,
    sink.ptid is not null as is_export
from {{ ref('stg_resources') }} as paths
left join external_buses as origin on paths.source_ptid = origin.ptid
left join external_buses as sink on paths.ptid = sink.ptid
where kind = 'transmission' and (origin.ptid is not null or sink.ptid is not null)
