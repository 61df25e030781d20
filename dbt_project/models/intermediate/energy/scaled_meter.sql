-- Assumption: each part of the hour's telemetry is scaled to its own revenue reading, and is flat where
-- the telemetry is absent, incomplete or sums to zero.
with revenue as (
    select
        * exclude (source),
        starts_at as hour_beginning,
        source as revenue_meter_source
    from {{ source('raw', 'revenue_meter') }}
),

parts as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        interval_end,
        seconds,
        revenue_meter_source,
        demand_reduction_mwh,
        meter_reduction_mw,
        {{ metered_injection() }} as metered_injection_mw,
        {{ metered_withdrawal() }} as metered_withdrawal_mw,
        -- A supplier's negative reading is a withdrawal, as its negative telemetry is.
        mwh < 0 and {{ is_supplier() }} as is_net_withdrawal,
        if(is_net_withdrawal, 0, mwh) as injected_mwh,
        case
            when is_net_withdrawal then -mwh
            when {{ is_supplier() }} then withdrawal_mwh
        end as withdrawn_mwh,
        is_net_withdrawal and (withdrawal_mwh is not null or meter_mw > 0) as is_ambiguous
    from revenue
    inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
    inner join {{ source('raw', 'intervals') }} using (operating_day, hour_beginning)
    left join {{ ref('stg_meter') }} using (operating_day, resource_id, interval_end)
)

select
    operating_day,
    resource_id,
    interval_end,
    revenue_meter_source,
    is_ambiguous,
    {{ scaled_to('metered_injection_mw', 'injected_mwh') }} as scaled_injection_mw,
    {{ scaled_to('metered_withdrawal_mw', 'withdrawn_mwh') }} as scaled_withdrawal_mw,
    {{ scaled_to('meter_reduction_mw', 'demand_reduction_mwh') }} as scaled_reduction_mw
from parts
window the_hour as (partition by operating_day, resource_id, hour_beginning)
