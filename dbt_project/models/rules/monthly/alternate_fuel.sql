-- MST 4.1.9.2 to 4.1.9.4. Both payments come on top of whatever the unit's dispatch earns.
-- A test of the fuel swap (4.1.9.1.1) is a burn like any other.
with months as (
    {{ month_ends() }}
),

units as (
    select operating_day, resource_id, customer_id
    from {{ ref('stg_resources') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where has_alternate_fuel_recovery and kind = 'generator'
),

burns as (
    select
        units.*,
        starts_at as hour_beginning,
        starts_at as interval_start,
        ends_at as interval_end,
        fuel_mmbtu::decimal(18, 6) as fuel_mmbtu,
        fuel_usd_per_mmbtu,
        gas_usd_per_mmbtu,
        coalesce(agreed_usd_per_mmbtu, 0) as agreed_usd_per_mmbtu,
        source as fuel_source,
        case
            -- fuel_in_reference_level: The unit's reference level already holds the cost, so it is not paid here.
            when in_reference_level then 'fuel_in_reference_level'
            -- fuel_no_dearer: The alternate fuel cost no more than gas in this hour, so nothing is paid.
            when fuel_usd_per_mmbtu <= gas_usd_per_mmbtu then 'fuel_no_dearer'
            -- fuel_recovered: What the alternate fuel cost beyond gas is paid, with any agreed variable cost.
            else 'fuel_recovered'
        end as branch
    from {{ source('raw', 'alternate_fuel_burns') }}
    inner join units using (operating_day, resource_id)
),

holders as (
    select operating_day, resource_id, customer_id, count(*)::integer as days_held
    from {{ ref('month_holders') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where has_alternate_fuel_recovery and kind = 'generator'
    group by operating_day, resource_id, customer_id
),

payments as (
    select
        *,
        'ALTERNATE_FUEL_VARIABLE' as charge_code,
        if(branch = 'fuel_recovered', fuel_mmbtu, 0) as recovered_mmbtu,
        recovered_mmbtu::decimal(38, 6) * (fuel_usd_per_mmbtu - gas_usd_per_mmbtu + agreed_usd_per_mmbtu)
            as exact_amount,
        1 as divisor
    from burns
    union all by name
    select
        holders.*,
        hour_beginning,
        month_start as interval_start,
        month_end as interval_end,
        'ALTERNATE_FUEL_AGREEMENT' as charge_code,
        -- fuel_agreement: The Implementation Agreement's rate is paid whatever the fuels cost.
        -- fuel_agreement_part_month: The customer held the unit for part of the month, and is paid by days. [A]
        if(days_held = day(operating_day), 'fuel_agreement', 'fuel_agreement_part_month') as branch,
        rate_usd as agreement_rate_usd,
        day(operating_day)::integer as days_in_month,
        rate_usd::decimal(38, 9) * days_held as exact_amount,
        days_in_month as divisor,
        source as fuel_source
    from {{ source('raw', 'alternate_fuel_agreements') }}
    inner join months using (operating_day)
    inner join holders using (operating_day, resource_id)
)

select
    *,
    seconds_between(interval_start, interval_end) as seconds
from payments
