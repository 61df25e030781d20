select
    operating_day,
    'error' as severity,
    source,
    if(fuel is null, 'fuel', 'heat_rate_mmbtu_per_mwh') as column_name,
    resource_id || ' has only one of a heat rate and a fuel. Give both, or neither.' as message
from {{ source('raw', 'running_costs') }}
where (fuel is null) <> (heat_rate_mmbtu_per_mwh is null)
union all
select
    operating_day,
    'error' as severity,
    cost_source as source,
    'fuel' as column_name,
    resource_id || ' ran with no price for ' || fuel || ' in ' || {{ which_hours() }}
    || '. Add it to fuel_prices, under that very name.' as message
from {{ ref('output_hours') }}
where fuel is not null and fuel_product is null
group by operating_day, cost_source, resource_id, fuel
union all
select
    operating_day,
    'warning' as severity,
    min(cost_source) as source,
    'start_usd' as column_name,
    {{ without_day_before("'already running at midnight, with no START_COST'") }} as message
from {{ ref('metered_starts') }}
where previous_mw is null
group by operating_day
union all
select distinct
    operating_day,
    'error' as severity,
    cost_source as source,
    'resource_id' as column_name,
    {{ too_large("'A running cost'", 'resource_id') }} as message
from {{ ref('output_hours') }}
where is_too_large
