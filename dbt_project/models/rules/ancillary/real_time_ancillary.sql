-- MST 4.6.1 and 4.6.3. The formulas are the rate schedules', and are assumed.
with obligations as (
    select operating_day, resource_id, hour_beginning, product, approved_mw, capacity_limit_source
    from ({{ by_product(ref('capacity_limited_hours'), 'mw', 'approved_mw') }})
),

scheduled as (
    select
        * exclude (approved_mw, capacity_limit_source),
        if(approved_mw < da_mw, approved_mw, da_mw) as obligation_mw,
        if(approved_mw < da_mw, capacity_limit_source, null) as capacity_limit_source
    from {{ ref('ancillary_intervals') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    left join obligations using (operating_day, resource_id, hour_beginning, product)
    where balances_ancillary_services
)

select
    {{ line_keys() }},
    'RT_' || {{ product_code() }} as charge_code,
    {{ at_price('rt_mw - obligation_mw', 'rt_price_usd_per_mwh') }},
    case
        -- regulation_suspended: A reserve or maximum generation pickup sets regulation schedules to zero (4.4.3.1).
        when pickup_source is not null then 'regulation_suspended'
        -- ancillary_converted: The ISO's request turned its award into a reduction, so it is bought back (4.4.2.5).
        when conversion_source is not null then 'ancillary_converted'
        -- ancillary_balancing_when_limited: Its capacity is limited, so it balances from the approved schedule. [A]
        when obligation_mw < da_mw then 'ancillary_balancing_when_limited'
        -- ancillary_balancing: The real-time schedule less the award settles at the real-time price. [A]
        else 'ancillary_balancing'
    end as branch,
    rt_mw,
    da_mw,
    obligation_mw,
    da_ancillary_source,
    rt_ancillary_source,
    rt_ancillary_price_source,
    capacity_limit_source,
    pickup_source,
    conversion_source
from scheduled

union all by name

-- MST 4.5.2.3. Balancing starts where this ends, so no MW is bought back twice.
select
    {{ line_keys() }},
    'RT_CAPACITY_LIMITED_' || {{ product_code() }} as charge_code,
    {{ at_price('obligation_mw - da_mw', 'rt_price_usd_per_mwh') }},
    -- ancillary_capacity_limited: The award above the schedule that the ISO approved is bought back in real time.
    'ancillary_capacity_limited' as branch,
    da_mw,
    obligation_mw,
    da_ancillary_source,
    rt_ancillary_price_source,
    capacity_limit_source
from scheduled
where obligation_mw < da_mw
