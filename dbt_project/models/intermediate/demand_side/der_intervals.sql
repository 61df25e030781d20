with aggregations as (
    select * from {{ ref('supplier_intervals') }}
    where kind = 'der_aggregation'
),

thresholds as (
    select
        operating_day,
        coalesce(posted.threshold_usd_per_mwh, computed.threshold_usd_per_mwh) as threshold_usd_per_mwh,
        coalesce(posted.source, computed.source) as threshold_source,
        case
            -- threshold_posted: The threshold is the one that NYISO posted.
            when posted.source is not null then 'threshold_posted'
            -- threshold_computed: No posted threshold was given, so it is from our own Net Benefits Test. [A]
            else 'threshold_computed'
        end as threshold_branch
    from {{ source('raw', 'net_benefit_thresholds') }} as posted
    full join {{ source('raw', 'computed_thresholds') }} as computed using (operating_day)
),

loads as (
    select days.operating_day, resource_id, bool_or(given.operating_day = days.operating_day) as gives_load
    from (select distinct operating_day, resource_id from {{ source('raw', 'der_loads') }}) as given
    inner join {{ source('raw', 'days') }} as days
        on days.operating_day - given.operating_day between 0 and {{ baseline_lookback_days() }}
    group by days.operating_day, resource_id
),

baseline_users as (
    select operating_day, resource_id
    from aggregations
    inner join loads using (operating_day, resource_id)
    where not is_estimate
    group by operating_day, resource_id
    -- A metered reduction, even of zero, wins over the baseline for its whole day.
    having count(reduction_mw) = 0
)

select
    aggregations.*,
    threshold_usd_per_mwh,
    threshold_source,
    threshold_branch,
    actual_mw + coalesce(withdrawal_mw, 0) as injection_mw,
    {{ during('reliability_dispatch') }} as is_for_reliability,
    {{ during('reserve_activation') }} as is_activated,
    rts_mw > 0 or is_activated as is_dispatched,
    coalesce(loads.gives_load, false) as gives_load,
    baseline_users.resource_id is not null as uses_baseline,
    -- An estimate already counts the whole schedule as injection.
    uses_baseline and is_dispatched and not is_estimate as needs_baseline
from aggregations
left join thresholds using (operating_day)
left join loads using (operating_day, resource_id)
left join baseline_users using (operating_day, resource_id)
