with reductions as (
    select
        operating_day,
        hour_beginning,
        min(interval_start) as interval_start,
        max(interval_end) as interval_end,
        sum(seconds)::integer as seconds,
        customer_id,
        resource_id,
        ptid,
        sum(remaining_mw * seconds)::decimal(18, 4) as special_case_mw_seconds,
        bool_or(is_estimate) as is_estimate,
        min(meter_source) as meter_source,
        min(revenue_meter_source) as revenue_meter_source,
        min(day_ahead_source) as day_ahead_source,
        min(request_source) as event_source
    from {{ ref('special_case_intervals') }}
    where request = 'special_case_request'
    group by operating_day, hour_beginning, customer_id, resource_id, ptid
)

select
    reductions.*,
    lbmp_seconds,
    hourly_price_source
from reductions
left join {{ ref('hourly_prices') }} using (operating_day, ptid, hour_beginning)
