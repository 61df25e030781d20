with resources as (
    select operating_day, resource_id, kind, ptid as own_ptid, zone_ptid from {{ ref('stg_resources') }}
)

select
    operating_day,
    contract_id as charge_code,
    customer_id,
    counterparty,
    type as contract_type,
    side,
    -- A line for no resource has its customer's id in that place.
    coalesce(resource_id, customer_id) as resource_id,
    if(type = 'swap', null, resource_id) as metered_id,
    kind,
    strike_usd_per_mwh,
    if(type = 'swap', null, coalesce(share, 1)) as share,
    if(side = 'sell', 1, -1) * if(type = 'swap', mw, coalesce(share, 1)) as signed_size,
    coalesce(hours, 'all') as covered_hours,
    if(type = 'index_rec', null, index) as index_market,
    floor_usd_per_mwh::decimal(14, 4) as floor_usd_per_mwh,
    coalesce(ptid, if(type = 'index_rec', zone_ptid, own_ptid)) as ptid,
    source as contract_source
from {{ source('raw', 'contracts') }}
left join resources using (operating_day, resource_id)
