-- One row for each supplier, market and span of `commitments`, with who bears the guarantee that it causes.
-- 4.12 of 2001 excepts Storm Watch from what local customers bear. MST 4.1.8 has no such exception.
select
    operating_day,
    resource_id,
    market,
    starts_at,
    ends_at,
    case
        when commitment = 'local_reliability' then 'own_zone'
        when commitment = 'storm_watch' and storm_watch_is_local then if(zone = 'J', 'own_zone', 'zone_j')
        else 'state'
    end as bearer,
    case
        when commitment <> 'storm_watch' then null
        -- storm_watch_to_zone_j: The pool holds a Storm Watch guarantee, which Zone J bears (4.1.8). [A]
        when storm_watch_is_local then 'storm_watch_to_zone_j'
        -- storm_watch_to_state: The pool holds a Storm Watch guarantee, which no zone bears alone (4.12 of 2001).
        else 'storm_watch_to_state'
    end as storm_branch,
    source as commitment_source
from {{ source('raw', 'commitments') }}
inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
inner join {{ source('raw', 'rulebooks') }} using (operating_day)
