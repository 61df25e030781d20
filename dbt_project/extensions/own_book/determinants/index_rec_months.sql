with months as (
    {{ month_ends() }}
),

volumes as (
    select
        last_day(operating_day) as operating_day,
        charge_code, customer_id, resource_id, counterparty, strike_usd_per_mwh, share, signed_size, ptid,
        contract_source,
        min(hour_beginning) as interval_start,
        max(hour_beginning) + to_hours(1) as interval_end,
        sum(volume_seconds) as volume_seconds,
        bool_or(is_estimate) as is_estimate,
        (min(meter_source) // 1000 * 1000 + least(sum(meter_source % 1000 + 1) - 1, 999))::bigint as meter_source,
        min(revenue_meter_source) as revenue_meter_source
    from {{ ref('contract_hours') }}
    where contract_type = 'index_rec'
    group by all
),

energy_prices as (
    select
        last_day(operating_day) as operating_day,
        ptid,
        sum(da_lbmp_usd_per_mwh) as summed_usd_per_mwh,
        count(*) as priced_hours,
        {{ first_source('da_price_source') }} as da_price_source
    from {{ ref('stg_day_ahead_prices') }}
    group by all
),

capacity_prices as (
    select operating_day, contract_id as charge_code, capacity_usd_per_mwh, source as reference_source
    from {{ source('raw', 'reference_prices') }}
)

select
    volumes.*,
    hour_beginning,
    seconds_between(month_start, month_end) // 3600 as month_hours,
    if(priced_hours = month_hours, summed_usd_per_mwh, null) as summed_usd_per_mwh,
    capacity_usd_per_mwh,
    da_price_source,
    reference_source,
    {{ is_too_large(
        'signed_size * volume_seconds',
        'strike_usd_per_mwh - capacity_usd_per_mwh - divide_to_4_places(energy_prices.summed_usd_per_mwh, priced_hours)'
    ) }} as is_too_large
from months
inner join volumes using (operating_day)
left join energy_prices using (operating_day, ptid)
left join capacity_prices using (operating_day, charge_code)
