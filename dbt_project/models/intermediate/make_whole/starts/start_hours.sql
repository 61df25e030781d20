-- One row for each hour of paired_starts, with the starts that each guarantee covers. Each start is covered once:
-- the first run of a day takes account of the last of the day before, where it is the same run.
with last_runs as (
    select
        days.operating_day,
        resource_id,
        bool_or(is_active) as was_active,
        arg_max(ends_on, hour_beginning) as was_on,
        sum(real_time_starts) as listed,
        count(*) filter (comes_on) as seen,
        greatest(listed - seen, 0) as listed_ahead,
        -- Scheduled, and paid on the evidence of the meter.
        least(sum(unpaired_starts), greatest(seen - listed, 0)) as paid_unlisted,
        sum(if(start_exclusion is null and rt_bid_source is not null, extra_starts, 0)) as guaranteed,
        if(bool_or(is_scheduled), 0, greatest(listed, seen) - guaranteed) as uncovered,
        -- Made on the ISO's word, for a dispatch or an output that was still to come at midnight.
        arg_max(start_up_bid_usd, hour_beginning) filter (is_waiting) as waiting_bid_usd,
        arg_max(rt_bid_source, hour_beginning) filter (is_waiting) as waiting_bid_source,
        max(starts_source) as day_before_starts_source
    from (
        select *, extra_starts > 0 and is_committed_by_iso and start_exclusion is not null as is_waiting
        from {{ ref('paired_starts') }}
    ) as eve
    inner join {{ source('raw', 'days') }} as days on eve.operating_day = days.day_before
    where is_last_run
    group by days.operating_day, resource_id
    having bool_and(is_complete)
),

runs as (
    select
        *,
        run_number = 0 and coalesce(bool_or(is_first_hour and is_active) over the_run or not was_active, false)
        and was_on is not null as runs_on,
        is_first_hour and begins_on and not coalesce(was_on, false) as comes_on_at_midnight,
        count(*) filter (comes_on or comes_on_at_midnight) over the_run - sum(real_time_starts) over the_run
            as seen_not_listed,
        was_on is null and bool_or(is_first_hour and is_active) over the_run as may_have_run_on,
        was_on is null and bool_or(is_first_hour and begins_on) over the_run as may_have_been_on
    from {{ ref('paired_starts') }}
    left join last_runs using (operating_day, resource_id)
    window the_run as (partition by operating_day, resource_id, run_number)
),

-- A scheduled start with no row to pair it was made all the same if the unit came on for it, today or before.
evidence as (
    select
        *,
        greatest(seen_not_listed - if(runs_on, listed_ahead, 0), 0) as unlisted,
        if(runs_on, uncovered, 0) as handed_on,
        if(runs_on, least(paid_unlisted, greatest(-seen_not_listed, 0)), 0) as listed_late
    from runs
),

covered as (
    select
        *,
        {{ earliest_first('unlisted + handed_on', 'unpaired_starts') }} as evident_starts,
        {{ earliest_first('listed_late', 'extra_starts') }} as late_starts,
        sum(unpaired_starts) over the_run as run_unpaired_starts,
        hour_beginning = min(hour_beginning) filter (is_dispatched) over the_run as is_first_dispatch
    from evidence
    window the_run as (partition by operating_day, resource_id, run_number)
)

select
    operating_day,
    resource_id,
    hour_beginning,
    run_number,
    if(run_has_output or is_last_hour, day_ahead_starts - unpaired_starts + evident_starts, 0) as guaranteed_starts,
    case
        when guaranteed_starts = day_ahead_starts then null
        -- start_made_day_before: It was started the day before, and that day's real-time guarantee covered it. [A]
        when runs_on and guaranteed > 0 then 'start_made_day_before'
        -- start_not_made: The scheduled start was not made, so its bid is no cost. [A]
        else 'start_not_made'
    end as start_branch,
    extra_starts - late_starts as extra_starts,
    start_exclusion,
    if(
        runs_on and is_first_dispatch and run_has_output and run_unpaired_starts = 0
        and (was_on or seen_not_listed > 0),
        waiting_bid_usd,
        null
    ) as waiting_start_usd,
    waiting_bid_source,
    starts_source,
    if(runs_on, day_before_starts_source, null) as day_before_starts_source,
    is_dispatched and is_committed_by_iso as is_dispatched_by_iso,
    (comes_on or (comes_on_at_midnight and not may_have_been_on)) and real_time_starts = 0 and run_has_output
    and unlisted - may_have_been_on::integer > run_unpaired_starts as lacks_start,
    may_have_run_on and unpaired_starts > 0 as may_have_started_before
from covered
