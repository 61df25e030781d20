-- A reduction may come from a baseline, which only the Python rules know.
with reductions as (
    select operating_day, resource_id, interval_end, reduction_mw as reduced_mw, eligible_mw, threshold_source
    from {{ source('python', 'der_reductions') }}
),

limited as (
    select operating_day, resource_id, source as limited_storage_source
    from {{ source('raw', 'limited_storage') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where has_limited_storage
),

outputs as (
    select
        *,
        coalesce(reduced_mw::decimal(14, 4), 0) as reduction_mw,
        coalesce((reduced_mw - eligible_mw)::decimal(14, 4), 0) as ineligible_mw,
        (actual_mw + reduction_mw)::decimal(14, 4) as delivered_mw
    from {{ ref('bid_intervals') }}
    left join reductions using (operating_day, resource_id, interval_end)
    left join limited using (operating_day, resource_id)
),

moves as (
    select
        *,
        -- As far as its output followed the AGC signal away from the base point.
        case
            when not is_adjusted or limited_storage_source is not null then rts_mw
            when agc_mw > rts_mw then greatest(rts_mw, least(agc_mw, delivered_mw - ineligible_mw))
            -- An ineligible reduction was delivered all the same, so it is no move down.
            else least(rts_mw, greatest(agc_mw, delivered_mw))
        end as moved_to_mw,
        -- Injection beyond what settles earned nothing, so it is not counted.
        greatest(least(delivered_mw, most_settled_mw), least(delivered_mw, 0)) as settled_mw,
        is_adjusted and limited_storage_source is not null as is_netted_hourly
    from outputs
)

-- The revenue adjustment has already turned the move into the unit's bid, so the other payments leave it out.
select
    * exclude (reduced_mw, settled_mw, is_netted_hourly),
    if(is_netted_hourly, rts_mw, delivered_mw - moved_to_mw + rts_mw)::decimal(18, 6) as followed_mw,
    if(is_netted_hourly, rts_mw, settled_mw - moved_to_mw + rts_mw)::decimal(18, 6) as counted_mw
from moves
