-- One row for each span of a baseline and day of its history: the load then, with earlier reductions added back.
with sample_days as (
    select * from {{ ref('baseline_spans') }}
    left join {{ ref('earlier_reductions') }} using (resource_id, sample_start, sample_end)
),

loads as (
    {{ by_hour_number(source('raw', 'der_loads')) }}
),

overlaps_of_loads as (
    select
        sample_days.*,
        loads.source,
        -- On an earlier day, what was then reduced on dispatch is added back.
        mw::decimal(14, 4)
        + if(sample_day < operating_day, coalesce(dispatched_reduction_mw::decimal(14, 4), earlier_reduction_mw), 0)
            as whole_mw,
        sample_day < operating_day and dispatched_reduction_mw is null and is_from_base_point as adds_base_point,
        if(mw is null, 0, seconds_between(greatest(starts_at, sample_start), least(ends_at, sample_end)))
            as shared_seconds
    from sample_days
    left join loads
        on
            sample_days.resource_id = loads.resource_id and sample_days.hour_number = loads.hour_number
            and sample_start < ends_at and sample_end > starts_at
)

select
    operating_day,
    resource_id,
    dispatch_start,
    baseline_adjustment_share,
    interval_end,
    is_before_dispatch,
    is_weekend,
    is_history,
    sample_day,
    sample_start,
    sum(shared_seconds) = seconds as is_covered,
    if(
        is_covered and count(whole_mw) = count(*),
        divide_to_4_places(sum(whole_mw * shared_seconds::decimal(20, 0)), seconds),
        null
    ) as load_mw,
    coalesce(bool_or(adds_base_point), false) as adds_base_point,
    min(source) as load_source
from overlaps_of_loads
group by
    operating_day, resource_id, dispatch_start, baseline_adjustment_share, interval_end, is_before_dispatch,
    is_weekend, is_history, sample_day, sample_start, seconds
