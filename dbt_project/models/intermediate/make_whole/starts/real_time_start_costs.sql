-- One row for each hour with a start that was not scheduled day-ahead (MST 4.6.6.3), and for each start that was
-- made the day before for today's dispatch.
with starts as (
    select * exclude (starts_source) from {{ ref('start_hours') }}
),

hours as (
    select * from {{ ref('make_whole_hours') }}
    inner join starts using (operating_day, resource_id, hour_beginning)
    where bids_real_time
)

select
    {{ line_keys() }},
    first_hour,
    extra_starts,
    rt_bid.start_up_usd * extra_starts as start_up_usd,
    start_exclusion as exclusion,
    -- bpcg_extra_start: A start that was not scheduled day-ahead adds its bid. [A]
    'bpcg_extra_start' as paid_branch,
    rt_bid_source,
    starts_source
from hours
where extra_starts > 0
union all
select
    {{ line_keys() }},
    first_hour,
    1 as extra_starts,
    waiting_start_usd as start_up_usd,
    null as exclusion,
    -- bpcg_start_of_day_before: It started the day before for this dispatch, and that day did not cover it. [A]
    'bpcg_start_of_day_before' as paid_branch,
    waiting_bid_source as rt_bid_source,
    day_before_starts_source as starts_source
from hours
where waiting_start_usd is not null
