-- MST 4.6.5 and 4.5.2.3: the hour's lost margin, floored at zero. margin_losses has the terms and the conditions.
with losses as (
    select * from {{ ref('margin_losses') }}
),

hours as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        sum(if(is_counted, exact_shortfall, 0)) as exact_period_shortfall,
        divide_to_6_places(exact_period_shortfall, 3600) as period_shortfall_usd,
        -- What it would have paid but for gains that the real-time guarantee counts too.
        greatest(sum(exact_shortfall + exact_shared_gain) filter (is_counted), 0)
        - greatest(exact_period_shortfall, 0) as exact_hour_unassured
    from losses
    group by operating_day, resource_id, hour_beginning
),

payments as (
    select
        * replace (
            if(exclusion = 'damap_undergenerating' and exact_shortfall > 0, may_lag_further, null) as may_lag_further
        ),
        if(interval_start = hour_beginning, nullif(exact_hour_unassured, 0), null) as exact_unassured,
        'DAMAP' as charge_code,
        (is_counted and exact_period_shortfall > 0)::integer as payable,
        paid_shortfall(exact_shortfall, exclusion, payable) as exact_amount,
        3600 as divisor,
        case
            when exclusion is not null then exclusion
            -- damap_reduced: It was dispatched below its schedule, and the margin that it lost is paid. [A]
            when exact_period_shortfall > 0 and is_reduced then 'damap_reduced'
            -- damap_not_reduced: Its energy was not reduced. Any gain on more of it offsets the hour's lost margin. [A]
            when exact_period_shortfall > 0 then 'damap_not_reduced'
            -- damap_margin_kept: Over the hour it lost no day-ahead margin, so nothing is due. [A]
            else 'damap_margin_kept'
        end as branch
    from losses
    inner join hours using (operating_day, resource_id, hour_beginning)
)

select
    * exclude (
        is_reduced, is_counted, exclusion, exact_shortfall, exact_shared_gain, exact_period_shortfall,
        exact_hour_unassured
    )
    rename (das_less_cuts_mw as das_mw)  -- Its published name.
from payments
