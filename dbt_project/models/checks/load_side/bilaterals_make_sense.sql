-- MST 4.4.1.2.2: a real-time row may cut what was scheduled day-ahead, but to no less than nothing.
with hours as (
    select
        operating_day,
        resource_id,
        starts_at as hour_beginning,
        bool_or(mw < 0 and market = 'day_ahead') as is_negative_day_ahead,
        sum(mw) as whole_mw,
        min(bilaterals.source) filter (mw < 0) as source
    from {{ source('raw', 'bilateral_schedules') }} as bilaterals
    inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
    where kind not in ('storage', 'der_aggregation')
    group by operating_day, resource_id, starts_at
)

select
    operating_day,
    'error' as severity,
    min(source) as source,
    'mw' as column_name,
    resource_id || ' has a negative bilateral in ' || {{ which_hours() }} || if(
        is_negative_day_ahead,
        ', which only a supplier that can withdraw may have. Change the sign.',
        ': its real-time rows cut more than was scheduled. Give the change, which is at most the day-ahead MW.'
    ) as message
from hours
where is_negative_day_ahead or whole_mw < 0
group by operating_day, resource_id, is_negative_day_ahead
