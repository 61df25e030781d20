-- A supplier's injection, or a load's withdrawal. What flows the other way offsets none of it.
select
    {{ line_keys() }},
    {{ greater("if(kind = 'load', actual_mw, actual_mw + coalesce(withdrawal_mw, 0))", 0) }}::decimal(14, 4)
        as metered_mw,
    is_estimate,
    meter_source,
    revenue_meter_source
from {{ ref('resource_intervals') }}
where {{ is_supplier() }} or kind = 'load'
