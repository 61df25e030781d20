with terms as (
    select * from {{ ref('contract_terms') }}
),

-- Peak is the hours ending 8 to 23, Monday to Friday, less NERC's holidays.
hours as (
    select
        operating_day,
        hour_beginning,
        hour(timezone('America/New_York', hour_beginning)) between 7 and 22
        and isodow(operating_day) <= 5 and not {{ is_nerc_holiday('operating_day') }} as is_peak
    from {{ source('raw', 'hours') }}
),

meters as (
    select *, resource_id as metered_id from {{ ref('metered_intervals') }}
),

metered_hours as (
    select
        operating_day,
        hour_beginning,
        metered_id,
        sum(metered_mw * seconds::decimal(4, 0)) as metered_seconds,
        bool_or(is_estimate) as is_estimate,
        {{ first_source('meter_source') }} as meter_source,
        min(revenue_meter_source) as revenue_meter_source
    from meters
    semi join terms using (operating_day, metered_id)
    group by operating_day, hour_beginning, metered_id
),

-- Contracts on one meter and one index share this work. `greatest` passes over a blank floor, as it should.
real_time_prices as (
    select
        operating_day, hour_beginning, interval_end, seconds, metered_id, ptid, floor_usd_per_mwh, rt_price_source,
        greatest(rt_lbmp_usd_per_mwh, floor_usd_per_mwh) as index_usd_per_mwh
    from (
        select distinct operating_day, metered_id, ptid, floor_usd_per_mwh from terms
        where index_market = 'real_time'
    ) as indexes
    inner join {{ ref('stg_real_time_prices') }} using (operating_day, ptid)
    inner join {{ source('raw', 'intervals') }} using (operating_day, interval_end)
),

real_time as (
    select
        operating_day,
        real_time_prices.hour_beginning,
        metered_id,
        ptid,
        floor_usd_per_mwh,
        sum(
            (if(metered_id is null, 1, metered_mw) * real_time_prices.seconds::decimal(4, 0))::decimal(38, 4)
            * index_usd_per_mwh
        ) as real_time_product,
        {{ first_source('rt_price_source') }} as rt_price_source
    from real_time_prices
    left join meters using (operating_day, metered_id, interval_end)
    group by operating_day, real_time_prices.hour_beginning, metered_id, ptid, floor_usd_per_mwh
    having sum(real_time_prices.seconds) = 3600
),

covered as (
    select
        terms.*,
        hour_beginning,
        if(metered_id is null, 3600, metered_seconds)::decimal(38, 4) as volume_seconds,
        coalesce(is_estimate, false) as is_estimate,
        meter_source,
        revenue_meter_source
    from terms
    inner join hours using (operating_day)
    left join metered_hours using (operating_day, hour_beginning, metered_id)
    where covered_hours in ('all', if(is_peak, 'peak', 'off_peak'))
)

select
    covered.*,
    case index_market when 'day_ahead' then da_price_source when 'real_time' then rt_price_source end
        as index_price_source,
    case
        when index_market is null then 0
        when index_price_source is null then null
        when index_market = 'real_time' then real_time_product
        else volume_seconds * greatest(da_lbmp_usd_per_mwh, covered.floor_usd_per_mwh)
    end::decimal(38, 8) as index_product,
    {{ is_too_large(
        'signed_size', "strike_usd_per_mwh * volume_seconds + if(contract_type = 'sale', 1, -1) * index_product"
    ) }} as is_too_large
from covered
left join {{ ref('stg_day_ahead_prices') }} using (operating_day, ptid, hour_beginning)
left join real_time
    on
        covered.operating_day = real_time.operating_day
        and covered.hour_beginning = real_time.hour_beginning
        and covered.ptid = real_time.ptid
        and covered.metered_id is not distinct from real_time.metered_id
        and covered.floor_usd_per_mwh is not distinct from real_time.floor_usd_per_mwh
