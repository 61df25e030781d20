-- The rows of run_hours, with each start that was made paired to one that was scheduled: in its own hour first, and
-- then in its run. It reads no other day, so that what a day hands on does not depend on what it was handed.
with starts as (
    select
        operating_day,
        resource_id,
        starts_at as hour_beginning,
        day_ahead_starts as scheduled,
        real_time_starts as made,
        source as starts_source
    from {{ source('raw', 'starts') }}
),

bids as (
    select operating_day, resource_id, hour_beginning, rt_bid.start_up_usd as start_up_bid_usd, rt_bid_source
    from {{ ref('make_whole_hours') }}
),

spare as (
    select
        * exclude (scheduled, made),
        coalesce(scheduled, 0) as day_ahead_starts,
        coalesce(made, 0) as real_time_starts,
        greatest(day_ahead_starts - real_time_starts, 0) as spare_scheduled,
        greatest(real_time_starts - day_ahead_starts, 0) as spare_made
    from {{ ref('run_hours') }}
    left join starts using (operating_day, resource_id, hour_beginning)
    left join bids using (operating_day, resource_id, hour_beginning)
)

select
    * exclude (spare_scheduled, spare_made),
    spare_scheduled - {{ earliest_first('sum(spare_made) over the_run', 'spare_scheduled') }} as unpaired_starts,
    spare_made - {{ earliest_first('sum(spare_scheduled) over the_run', 'spare_made') }} as extra_starts,
    bool_or(has_output) over the_run as run_has_output,
    bool_or(is_dispatched) over the_run as run_is_dispatched,
    case
        when not is_committed_by_iso then if(is_on_minimum_run, 'bpcg_minimum_run', 'bpcg_self_committed')
        -- bpcg_start_without_output: It made nothing that day after this start, so the start is not covered. [A]
        when not run_has_output then 'bpcg_start_without_output'
        -- bpcg_start_not_dispatched: The ISO did not dispatch it that day after this start (4.6.6.3).
        when not run_is_dispatched then 'bpcg_start_not_dispatched'
    end as start_exclusion
from spare
window the_run as (partition by operating_day, resource_id, run_number)
