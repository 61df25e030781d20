-- A reading that covers only part of its interval is no reading.
with meter as (
    select * from {{ source('raw', 'meter') }}
)

select
    operating_day,
    resource_id,
    interval_end,
    source as meter_source,
    if(is_complete, mw, null) as meter_mw,
    if(is_complete, withdrawal_mw, null) as meter_withdrawal_mw,
    if(is_complete, demand_reduction_mw, null) as meter_reduction_mw
from meter
