-- A file that has run out would otherwise leave a load's bill short in silence.
with given as (
    select distinct operating_day, 'market_totals' as dataset from {{ source('raw', 'market_totals') }}
    union all
    select distinct operating_day, 'load_rates' as dataset from {{ source('raw', 'load_rates') }}
    union all
    select operating_day, 'market_totals' as dataset from {{ ref('stg_resources') }}
    where kind = 'iso'
),

in_inbox as (
    select distinct dataset from {{ source('raw', 'files') }}
    where dataset in ('market_totals', 'load_rates')
)

select
    operating_day,
    'warning' as severity,
    dataset || ' has no row for ' || operating_day || ', so '
    || if(dataset = 'load_rates', 'no rated charge is billed', 'no pool is shared') || ' on that day.' as message
from {{ source('raw', 'days') }}
cross join in_inbox
anti join given using (operating_day, dataset)
