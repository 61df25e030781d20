-- 4.21 (2001): every restricted unit is paid the highest cost of any.
with restricted as (
    select
        operating_day,
        resource_id,
        interval_end,
        reduction_mw,
        source as lost_opportunity_source,
        max(cost_usd_per_mwh) over same_interval as highest_cost_usd_per_mwh,
        arg_max(source, (cost_usd_per_mwh, -source)) over same_interval as highest_cost_source
    from {{ source('raw', 'lost_opportunity') }}
    inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
    where {{ is_supplier() }}
    window same_interval as (partition by operating_day, interval_end)
)

select
    {{ line_keys() }},
    'RESERVE_LOST_OPPORTUNITY' as charge_code,
    {{ at_price('reduction_mw', 'highest_cost_usd_per_mwh') }},
    -- restricted_for_spinning_reserve: Output held back for spinning reserve is paid the highest opportunity cost.
    'restricted_for_spinning_reserve' as branch,
    lost_opportunity_source,
    highest_cost_source
from restricted
inner join {{ source('raw', 'intervals') }} using (operating_day, interval_end)
inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
inner join {{ source('raw', 'rulebooks') }} using (operating_day)
where pays_lost_opportunity and reduction_mw > 0
