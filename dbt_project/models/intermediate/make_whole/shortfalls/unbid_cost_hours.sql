-- One row for each hour of `unbid_costs`, with whether MST 4.1.8 lets the real-time guarantee cover it.
with costs as (
    select
        operating_day,
        resource_id,
        starts_at as hour_beginning,
        source as unbid_source,
        (coalesce(start_up_usd, 0) + coalesce(min_gen_usd, 0))::decimal(18, 6) as unbid_usd
    from {{ source('raw', 'unbid_costs') }}
),

-- The hour's scheduled intervals decide, or all of them if it has none.
commitments as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        coalesce(bool_or(commitment = 'reliability') filter (is_scheduled), bool_or(commitment = 'reliability'))
            as is_for_reliability
    from {{ ref('bid_intervals') }}
    semi join costs using (operating_day, resource_id, hour_beginning)
    group by operating_day, resource_id, hour_beginning
)

select
    {{ line_keys() }},
    first_hour,
    unbid_source,
    unbid_usd,
    case
        -- unbid_not_in_rulebook: This text has no recovery of costs that were not bid.
        when not recovers_unbid_costs then 'unbid_not_in_rulebook'
        -- unbid_kind_excluded: Storage, aggregations and Behind-the-Meter resources recover none (4.1.8).
        when kind in ('storage', 'btm_ng') or is_aggregation then 'unbid_kind_excluded'
        -- unbid_not_for_reliability: The ISO did not commit it for reliability in this hour (4.1.8).
        when not is_for_reliability then 'unbid_not_for_reliability'
        -- unbid_scheduled_day_ahead: Unbid costs are not recovered for what was scheduled day-ahead (4.1.8).
        when das_with_bilaterals_mw > 0 then 'unbid_scheduled_day_ahead'
    end as exclusion,
    -- unbid_cost: The cost of a reliability commitment counts as if it had been bid (4.1.8).
    'unbid_cost' as paid_branch
from costs
inner join {{ ref('make_whole_hours') }} using (operating_day, resource_id, hour_beginning)
inner join commitments using (operating_day, resource_id, hour_beginning)
inner join {{ source('raw', 'rulebooks') }} using (operating_day)
