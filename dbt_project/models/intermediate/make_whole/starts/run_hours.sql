-- One row for each hour of each supplier with a start or a start-up bid on that day or the next.
-- A run is an unbroken stretch of hours in which it is scheduled or on, with the idle hours that lead up to it.
with days as (
    select operating_day, operating_day + days_ahead as start_day
    from {{ source('raw', 'days') }}
    cross join (values (0), (1)) as today_and_tomorrow (days_ahead)  -- noqa: AL05
),

starters as (
    select distinct days.operating_day, resource_id
    from (
        select operating_day as start_day, resource_id from {{ source('raw', 'starts') }}
        {% for bids in ['day_ahead_bids', 'real_time_bids'] %}
            union all
            select operating_day as start_day, resource_id from {{ source('raw', bids) }}
            where start_up_usd > 0
        {% endfor %}
    )
    inner join days using (start_day)
),

bids as (
    select operating_day, resource_id, hour_beginning, stated_commitment, rt_bid_mode from {{ ref('make_whole_hours') }}
),

intervals as (
    select
        *,
        actual_mw > 0 or (kind = 'der_aggregation' and rts_mw > 0) as has_output,
        has_output or rts_mw > 0 as is_on,
        {{ who_committed() }} as commitment
    from {{ ref('resource_intervals') }}
    inner join starters using (operating_day, resource_id)
    left join bids using (operating_day, resource_id, hour_beginning)
    left join {{ ref('real_time_commitments') }} using (operating_day, resource_id, interval_end)
    where {{ is_supplier() }}
),

hours as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        max(balanced_mw) > 0 as is_scheduled,
        is_scheduled or bool_or(is_on) as is_active,
        arg_min(is_on, interval_end) as begins_on,
        arg_max(is_on, interval_end) as ends_on,
        bool_or(is_on) and not bool_and(is_on) and (ends_on or not begins_on) as comes_on_within,
        bool_or(has_output) as has_output,
        bool_or(
            rts_mw > 0 or is_named_in_pickup or coalesce(stated_in_real_time in ('iso', 'reliability'), false)
            or {{ during('reserve_activation', 'reliability_dispatch', 'out_of_merit', 'regulating') }}
        ) as is_dispatched,
        -- The intervals with a base point decide, or all of them if it has none.
        coalesce(min(commitment) filter (rts_mw > 0), min(commitment)) = 'minimum_run' as is_on_minimum_run,
        coalesce(
            bool_or(commitment in ('iso', 'reliability')) filter (rts_mw > 0),
            bool_or(commitment in ('iso', 'reliability'))
        ) as is_committed_by_iso,
        least(count(actual_mw), count(rts_mw)) = count(*) as is_complete
    from intervals
    group by operating_day, resource_id, hour_beginning
),

edges as (
    select
        *,
        lag(hour_beginning) over in_order is null as is_first_hour,
        lead(hour_beginning) over in_order is null as is_last_hour,
        comes_on_within or coalesce(begins_on and not lag(ends_on) over in_order, false) as comes_on,
        coalesce(lag(is_active) over in_order and not is_active, false) as follows_run
    from hours
    window in_order as (partition by operating_day, resource_id order by hour_beginning)
)

select
    * exclude (comes_on_within, follows_run),
    count(*) filter (follows_run) over (the_day order by hour_beginning) as run_number,
    run_number = count(*) filter (follows_run) over the_day as is_last_run
from edges
window the_day as (partition by operating_day, resource_id)
