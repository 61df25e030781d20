-- One row for each DER Aggregation and RTD interval with MW that earn no make-whole payment (MST 4.5.7.2).
-- They go by the price and the dispatch as well as the meter, so that failing to reduce gains nothing.
with metered as (
    select operating_day, resource_id, interval_end, reduction_mw - eligible_mw as metered_mw
    from {{ source('python', 'der_reductions') }}
),

tested as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        interval_end,
        seconds,
        threshold_source,
        not is_for_reliability and (
            rt_lbmp_usd_per_mwh < threshold_usd_per_mwh
            or (buys_back_der and rt_lbmp_usd_per_mwh = threshold_usd_per_mwh)
        ) as misses_threshold,
        greatest(metered_mw, if(misses_threshold, rts_mw - injection_mw, 0))::decimal(14, 4) as unpaid_mw
    from {{ ref('der_intervals') }}
    left join metered using (operating_day, resource_id, interval_end)
)

select * exclude (misses_threshold) from tested
where unpaid_mw > 0
