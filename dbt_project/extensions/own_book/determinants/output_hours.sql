with costs as (
    select * exclude (source), source as cost_source from {{ source('raw', 'running_costs') }}
),

fuel_prices as (
    select operating_day, fuel, interval_end, usd_per_mmbtu, source as fuel_source
    from {{ source('raw', 'fuel_prices') }}
    where is_complete
),

intervals as (
    select *, metered_mw * seconds::decimal(4, 0) as output_seconds
    from {{ ref('metered_intervals') }}
    inner join costs using (operating_day, resource_id)
    left join fuel_prices using (operating_day, fuel, interval_end)
    where metered_mw > 0
)

select
    operating_day,
    hour_beginning,
    customer_id,
    resource_id,
    fuel,
    heat_rate_mmbtu_per_mwh,
    variable_usd_per_mwh,
    cost_source,
    sum(output_seconds) as volume_seconds,
    if(count(usd_per_mmbtu) = count(*), sum(output_seconds::decimal(38, 4) * usd_per_mmbtu), null) as fuel_product,
    {{ is_too_large('heat_rate_mmbtu_per_mwh', 'fuel_product') }}
    or {{ is_too_large('variable_usd_per_mwh', 'volume_seconds') }} as is_too_large,
    bool_or(is_estimate) as is_estimate,
    {{ first_source('fuel_source') }} as fuel_source,
    {{ first_source('meter_source') }} as meter_source,
    min(revenue_meter_source) as revenue_meter_source
from intervals
group by
    operating_day, hour_beginning, customer_id, resource_id, fuel, heat_rate_mmbtu_per_mwh, variable_usd_per_mwh,
    cost_source
