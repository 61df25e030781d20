with unpriced as (
    select
        operating_day,
        resource_id,
        interval_end,
        resources.resource_source,
        case
            when limit_mw is null and charge_code = 'RT_UNDERGEN' then 'Fill in its uol_mw in resources.'
            when limit_mw is null then 'Fill in its lol_mw in resources.'
            else
                'It has no regulation price. '
                || {{ ancillary_price_advice("if(da_price_usd_per_mwh is null, 'damasp', 'rtasp')") }}
        end as advice
    from {{ ref('persistent_deviations') }}
    inner join {{ ref('stg_resources') }} as resources using (operating_day, resource_id)
    where exact_amount is null
)

select
    operating_day,
    'error' as severity,
    min(resource_source) as source,
    resource_id || ' is below its base point in ' || {{ which_intervals() }} || ', which cannot be assessed. '
    || advice as message
from unpriced
group by operating_day, resource_id, advice
