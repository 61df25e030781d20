-- One row for each resource and RTD interval of a supplemental event (MST 4.6.6.4): a large or maximum pickup and
-- the intervals after it, which run on past midnight.
with intervals as (
    select operating_day, interval_end, row_number() over (order by interval_end) as position
    from {{ source('raw', 'intervals') }}
),

pickups as (
    select operating_day as pickup_day, resource_id, position as pickup_position
    from {{ ref('resource_events') }}
    inner join intervals using (operating_day, interval_end)
    where in_pickup and {{ during('large_reserve_pickup', 'max_gen_pickup') }}
),

reaches as (
    select operating_day, unnest([operating_day, day_before]) as pickup_day, supplemental_intervals_after
    from {{ source('raw', 'days') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where has_supplemental_guarantee
)

select distinct operating_day, resource_id, interval_end
from pickups
inner join reaches using (pickup_day)
inner join intervals using (operating_day)
where position - pickup_position between 0 and supplemental_intervals_after
