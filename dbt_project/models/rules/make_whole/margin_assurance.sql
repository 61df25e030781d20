-- MST 4.6.5 and 4.5.2.3: the hour's lost margin, floored at zero. margin_losses has the terms and the conditions.
with losses as (
    select * from {{ ref('margin_losses') }}
),

hours as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        sum(if(is_counted, exact_shortfall, 0)) as exact_total,
        divide_to_6_places(exact_total, 3600) as period_shortfall_usd,
        -- What it would have paid but for gains that the real-time guarantee counts too.
        nullif(greatest(sum(exact_shortfall + exact_shared_gain) filter (is_counted), 0) - greatest(exact_total, 0), 0)
            as exact_unassured
    from losses
    group by operating_day, resource_id, hour_beginning
)

select
    * exclude (
        is_reduced, is_counted, exclusion, exact_shortfall, exact_shared_gain, exact_total, exact_unassured,
        may_lag_further
    ),
    if(interval_start = hour_beginning, exact_unassured, null) as exact_unassured,
    if(exclusion = 'damap_undergenerating' and exact_shortfall > 0, may_lag_further, null) as may_lag_further,
    'DAMAP' as charge_code,
    -- damap_reduced: It was dispatched below its schedule, and the margin that it lost is paid. [A]
    -- damap_not_reduced: Its energy was not reduced. Any gain on more of it offsets the hour's lost margin. [A]
    -- damap_margin_kept: Over the hour it lost no day-ahead margin, so nothing is due. [A]
    {{ floored(
        'exact_total', 'is_counted', "if(is_reduced, 'damap_reduced', 'damap_not_reduced')", "'damap_margin_kept'"
    ) }}
from losses
inner join hours using (operating_day, resource_id, hour_beginning)
