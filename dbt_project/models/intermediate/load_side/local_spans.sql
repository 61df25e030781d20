-- One row for each supplier, market and span for which that market committed it for local reliability: a day-ahead
-- hour, an RTD interval, or a real-time hour, by which a start is costed.
with commitments as (
    select * from {{ ref('commitment_bearers') }}
),

day_ahead as (
    select
        operating_day, resource_id, market, hour_beginning as interval_start, hour_end as interval_end,
        min(bearer) as bearer
    from commitments
    inner join {{ source('raw', 'hours') }} using (operating_day)
    where market = 'day_ahead' and starts_at < hour_end and ends_at > hour_beginning
    group by operating_day, resource_id, market, hour_beginning, hour_end
),

real_time as (
    select * from commitments
    where market = 'real_time' and bearer <> 'state'
),

intervals as (
    select
        given.operating_day, given.resource_id, hour_beginning, interval_start, interval_end,
        coalesce(real_time.bearer, 'state') as bearer,
        rts_mw > 0 as is_running,
        is_running and not lag(is_running, 1, false) over (
            partition by given.operating_day, given.resource_id order by interval_end
        ) as is_start
    from {{ ref('resource_intervals') }} as given
    semi join real_time as units using (operating_day, resource_id)
    left join real_time
        on
            given.operating_day = real_time.operating_day and given.resource_id = real_time.resource_id
            and interval_end > starts_at and interval_end <= ends_at
),

with_next_run as (
    select
        *,
        first_value(if(is_running, bearer, null) ignore nulls) over (
            partition by operating_day, resource_id order by interval_end
            rows between current row and unbounded following
        ) as next_bearer
    from intervals
),

-- An hour goes by the commitment under which the unit came on in it, or else under which it next ran.
real_time_hours as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        hour_beginning + to_seconds(3600) as hour_end,
        coalesce(
            arg_min(bearer, interval_end) filter (is_start),
            arg_min(next_bearer, interval_end),
            min(bearer) filter (bearer <> 'state')
        ) as bearer
    from with_next_run
    group by operating_day, resource_id, hour_beginning
),

spans as (
    select * from day_ahead
    union all
    select operating_day, resource_id, 'real_time' as market, interval_start, interval_end, bearer from intervals
    union all
    select operating_day, resource_id, 'real_time' as market, hour_beginning, hour_end, bearer from real_time_hours
)

-- An interval may be a whole hour.
select operating_day, resource_id, market, interval_start, interval_end, min(bearer) as bearer
from spans
where bearer <> 'state'
group by operating_day, resource_id, market, interval_start, interval_end
