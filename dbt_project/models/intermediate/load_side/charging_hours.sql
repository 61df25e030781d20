-- One row for each storage resource and hour: what it withdrew for itself, and not as a service to the ISO.
-- An assumption. What it injects does not offset it.
with serving as (
    select operating_day, resource_id, interval_end, rt_mw as serving_mw from {{ ref('ancillary_intervals') }}
    where rt_mw > 0
)

select
    operating_day,
    hour_beginning,
    customer_id,
    resource_id,
    sum(withdrawal_mw * seconds::decimal(20, 0)) as rated_mw_seconds,
    bool_or(is_estimate) as is_estimate,
    {{ first_source('meter_source') }} as volume_source,
    min(revenue_meter_source) as revenue_meter_source
from {{ ref('resource_intervals') }}
-- A filter on the day does not pass through an anti join.
left join serving using (operating_day, resource_id, interval_end)
where
    kind = 'storage' and withdrawal_mw > 0 and serving_mw is null
    and not {{ during('regulating', 'out_of_merit', 'out_of_merit_withdrawal') }}
group by operating_day, hour_beginning, customer_id, resource_id
