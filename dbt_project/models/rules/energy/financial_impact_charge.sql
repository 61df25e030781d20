-- MST 4.5.2.2 and 4.5.3.2: the MW that failed, at the congestion that they would have relieved.
with failures as (
    select
        * exclude (actual_mw, source),
        actual_mw as flowed_mw,
        source as failure_source
    from {{ source('raw', 'failed_transactions') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where within_control and has_financial_impact_charge
),

failed_intervals as (
    select
        * replace (
            greatest(interval_start, starts_at) as interval_start,
            least(interval_end, ends_at) as interval_end,
            seconds_between(greatest(interval_start, starts_at), least(interval_end, ends_at)) as seconds
        ),
        greatest(if(kind = 'import', 1, -1) * rt_congestion_usd_per_mwh, 0) as impact_usd_per_mwh
    from {{ ref('resource_intervals') }}
    inner join failures using (operating_day, resource_id)
    where kind in ('import', 'export') and interval_start < ends_at and interval_end > starts_at
)

select
    {{ line_keys() }},
    if(kind = 'import', 'FIC_IMPORT', 'FIC_EXPORT') as charge_code,
    {{ at_price('flowed_mw - rtc_mw', 'impact_usd_per_mwh') }},
    exact_amount as exact_congestion,
    -- failure_had_impact: It failed within the customer's control while congestion favoured it.
    -- failure_had_no_impact: It failed within the customer's control, but congestion did not favour it.
    if(impact_usd_per_mwh > 0, 'failure_had_impact', 'failure_had_no_impact') as branch,
    rtc_mw,
    flowed_mw,
    rt_congestion_usd_per_mwh,
    rt_price_source,
    failure_source
from failed_intervals
