-- 4.19 and 4.21 (2001): price × MW × time, with nothing bought back. Which market's price is assumed.
with scheduled as (
    select
        *,
        {{ product_code() }} || '_AVAILABILITY' as charge_code,
        if(product = 'regulation', {{ lesser('da_mw', 'rt_mw') }}, da_mw) as awarded_mw
    from {{ ref('ancillary_intervals') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where not balances_ancillary_services
)

select
    {{ line_keys() }},
    charge_code,
    {{ at_price('awarded_mw', 'da_price_usd_per_mwh') }},
    case
        -- regulation_available: Regulation is paid for as much of the award, and for as long, as it is provided. [A]
        when product = 'regulation' then 'regulation_available'
        -- reserve_selected: The reserve selected day-ahead is paid the day-ahead price, and is not bought back. [A]
        else 'reserve_selected'
    end as branch,
    da_mw,
    rt_mw,
    da_ancillary_source,
    rt_ancillary_source,
    da_ancillary_price_source
from scheduled
where da_mw > 0

union all by name

select
    {{ line_keys() }},
    charge_code,
    {{ at_price('rt_mw - da_mw', 'rt_price_usd_per_mwh') }},
    -- availability_added: What is selected beyond the day-ahead award is paid the real-time price. [A]
    'availability_added' as branch,
    da_mw,
    rt_mw,
    da_ancillary_source,
    rt_ancillary_source,
    rt_ancillary_price_source
from scheduled
where rt_mw > da_mw
