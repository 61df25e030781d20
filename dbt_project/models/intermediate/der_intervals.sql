with aggregations as (
    select * from {{ ref('supplier_intervals') }}
    where kind = 'der_aggregation'
),

thresholds as (
    select
        operating_day,
        threshold_usd_per_mwh,
        source as threshold_source
    from {{ source('raw', 'net_benefit_thresholds') }}
)

select
    aggregations.*,
    threshold_usd_per_mwh,
    threshold_source,
    actual_mw + coalesce(withdrawal_mw, 0) as injection_mw,
    {{ during('reliability_dispatch') }} as is_for_reliability
from aggregations
left join thresholds using (operating_day)
