-- Pays the metered energy at the hour's price and takes back what RT_REGULATION_ENERGY paid for it.
with regulating as (
    select
        {{ line_keys() }},
        settled_mw,
        eligible_mw,
        price_usd_per_mwh as rt_lbmp_usd_per_mwh,
        rt_price_source,
        {{ meter_determinants() }},
        (actual_mw + coalesce(eligible_mw, 0))::decimal(18, 8) as supplied_mw
    from {{ ref('regulation_energy') }}
),

limited as (
    select operating_day, resource_id, ptid, source as limited_storage_source
    from {{ source('raw', 'limited_storage') }}
    inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where has_limited_storage and kind in ('storage', 'generator', 'der_aggregation')
)

select
    {{ line_keys() }},
    'RT_LIMITED_STORAGE_ENERGY' as charge_code,
    supplied_mw - settled_mw as quantity_mw,
    {{ exact_product('supplied_mw', 'lbmp_seconds') }}
    - {{ exact_product('settled_mw', 'rt_lbmp_usd_per_mwh') }} * 3600 as exact_amount,
    3600 * 3600 as divisor,
    -- limited_storage_net: While it regulates, its net metered energy settles at the hour's mean price. [A]
    'limited_storage_net' as branch,
    supplied_mw,
    settled_mw,
    lbmp_seconds,
    rt_lbmp_usd_per_mwh,
    {{ meter_determinants() }},
    rt_price_source,
    hourly_price_source,
    limited_storage_source
from regulating
inner join limited using (operating_day, resource_id)
left join {{ ref('hourly_prices') }} using (operating_day, ptid, hour_beginning)
