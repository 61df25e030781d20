{{ config(meta={'needs': ['day_ahead_ancillary_schedules', 'real_time_ancillary_schedules']}) }}

select
    {{ line_keys() }},
    'RT_' || {{ product_code() }} as charge_code,
    {{ at_price('rt_mw - da_mw', 'rt_price_usd_per_mwh') }},
    case
        -- regulation_suspended: A reserve or maximum generation pickup sets regulation schedules to zero (4.4.3.1).
        when pickup_source is not null then 'regulation_suspended'
        -- ancillary_balancing: The real-time schedule less the award settles at the real-time price. [A]
        else 'ancillary_balancing'
    end as branch,
    rt_mw,
    da_mw,
    da_ancillary_source,
    rt_ancillary_source,
    rt_ancillary_price_source,
    pickup_source
from {{ ref('ancillary_intervals') }}
inner join {{ source('raw', 'rulebooks') }} using (operating_day)
where balances_ancillary_services
