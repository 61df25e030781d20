-- Only those are named whose payment the day before could change.
with first_intervals as (
    select operating_day, interval_start
    from {{ source('raw', 'intervals') }}
    inner join {{ source('raw', 'days') }} using (operating_day)
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where day_before is null and has_supplemental_guarantee
    qualify row_number() over (partition by operating_day order by interval_end) <= supplemental_intervals_after
),

early_shortfalls as (
    select operating_day, resource_id, exact_shortfall, is_counted
    from {{ ref('real_time_shortfalls') }}
    semi join first_intervals using (operating_day, interval_start)
    where not is_supplemental and exact_shortfall <> 0
),

paid_days as (
    select distinct operating_day, resource_id, true as is_paid
    from {{ ref('real_time_bpcg') }}
    where charge_code = 'RT_BPCG' and period_shortfall_usd > 0
),

doubts as (
    select operating_day, resource_id, 'a start scheduled for the first run had not been made then' as assumption
    from {{ ref('start_hours') }}
    inner join {{ ref('make_whole_hours') }} using (operating_day, resource_id, hour_beginning)
    where may_have_started_before and guaranteed_starts > 0 and da_bid.start_up_usd > 0
    union all
    select operating_day, resource_id, 'no curtailment ran on over midnight' as assumption
    from {{ ref('curtailment_hours') }}
    inner join {{ ref('make_whole_hours') }} using (operating_day, resource_id, hour_beginning)
    where may_have_begun_before and da_bid.initiation_usd > 0
    union all
    select operating_day, resource_id, 'no pickup ended just before midnight' as assumption
    from early_shortfalls
    left join paid_days using (operating_day, resource_id)
    where (exact_shortfall > 0) <> coalesce(is_paid and is_counted, false)
    union all
    select operating_day, resource_id, 'margin assurance met a steady base point at midnight' as assumption
    from {{ ref('margin_assurance') }}
    where may_lag_further
)

select
    operating_day,
    'warning' as severity,
    {{ without_day_before('assumption') }} as message
from doubts
anti join {{ source('raw', 'new_resources') }} using (operating_day, resource_id)
group by operating_day, assumption
