-- MST 4.6 sends reserves and regulation to Rate Schedules 15.3 and 15.4, whose formulas are assumed here.
select
    {{ line_keys() }},
    'DA_' || {{ product_code() }} as charge_code,
    {{ at_price('da_mw', 'da_price_usd_per_mwh') }},
    -- ancillary_award: The day-ahead award is paid its zone's day-ahead price for the product. [A]
    'ancillary_award' as branch,
    da_mw,
    da_ancillary_source,
    da_ancillary_price_source
from {{ ref('ancillary_hours') }}
inner join {{ source('raw', 'rulebooks') }} using (operating_day)
where balances_ancillary_services
