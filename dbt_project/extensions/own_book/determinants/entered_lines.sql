with charged as (
    select
        operating_day, hour_beginning, interval_start, interval_end, customer_id, resource_id, charge_code, book,
        counterparty,
        divide_to_6_places(rated_mw_seconds, 3600) as units,
        -rate_usd as unit_usd,
        if(basis in ('day', 'month'), null, -units) as quantity_mw,
        if(basis in ('day', 'month'), null, rate_usd) as price_usd_per_mwh,
        -rate_usd * rated_mw_seconds::decimal(38, 4) as exact_amount,
        -- per_withdrawal_mwh: Your rate, on each MWh that a load or an export withdrew.
        -- per_injection_mwh: Your rate, on each MWh that was injected or imported.
        -- per_virtual_mwh: Your rate, on each MWh of a cleared virtual bid.
        -- per_tcc_mwh: Your rate, on each MWh of a congestion contract.
        -- per_day: Your rate, once for each resource and day.
        -- per_month: Your rate, once for each resource, at the rate of the month's last day.
        'per_' || basis as branch,
        description,
        is_estimate,
        rate_source,
        volume_source,
        revenue_meter_source
    from {{ ref('charged_units') }}
    where not is_too_large
),

manual as (
    select
        operating_day,
        day_start as hour_beginning,
        day_start as interval_start,
        day_end as interval_end,
        customer_id,
        coalesce(resource_id, customer_id) as resource_id,
        charge_code,
        coalesce(book, 'iso') as book,
        counterparty,
        1 as units,
        amount_usd as unit_usd,
        amount_usd::decimal(38, 13) * 3600 as exact_amount,
        -- entered_by_hand: The amount is as you entered it.
        'entered_by_hand' as branch,
        note,
        source as manual_source
    from {{ source('raw', 'manual_lines') }}
    inner join {{ source('raw', 'calendar') }} using (operating_day)
)

select *, seconds_between(interval_start, interval_end) as seconds, 3600 as divisor
from (
    select * from charged
    union all by name
    select * from manual
) as both_tables
