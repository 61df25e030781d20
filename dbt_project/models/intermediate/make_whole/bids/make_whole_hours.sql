with bids as (
    -- `bid` is the whole row, as a struct.
    select operating_day, resource_id, hour_beginning, market, bid
    from {{ ref('bid_hours') }} as bid -- noqa: AL05
),

day_ahead_bids as (
    select operating_day, resource_id, hour_beginning, bid as da_bid from bids
    where market = 'day_ahead'
),

real_time_bids as (
    select operating_day, resource_id, hour_beginning, bid as rt_bid from bids
    where market = 'real_time'
),

bidders as (
    select
        operating_day,
        resource_id,
        bool_or(is_day_ahead) as bids_day_ahead,
        bool_or(not is_day_ahead) as bids_real_time
    from (
        select operating_day, resource_id, true as is_day_ahead from {{ source('raw', 'day_ahead_bids') }}
        union all
        select operating_day, resource_id, false as is_day_ahead from {{ source('raw', 'real_time_bids') }}
    )
    group by operating_day, resource_id
),

hours as (
    select operating_day, hour_beginning, hour_end, min(hour_beginning) over (partition by operating_day) as first_hour
    from {{ source('raw', 'hours') }}
),

-- 4.6.6.1 and 4.6.6.2: energy sold bilaterally counts as scheduled, and its revenue is imputed at the LBMP.
schedules as (
    select operating_day, resource_id, hour_beginning, sum(mw) as scheduled_mw, min(source) as day_ahead_source
    from (
        select operating_day, resource_id, hour_beginning, mw, source from {{ source('raw', 'day_ahead_schedules') }}
        union all
        select operating_day, resource_id, starts_at as hour_beginning, mw, source
        from {{ source('raw', 'bilateral_schedules') }}
        where market = 'day_ahead'
    )
    inner join bidders using (operating_day, resource_id)
    group by all
),

commitments as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        {{ as_guaranteed('min(commitment)') }} as commitment,
        min(source) as commitment_source
    from {{ source('raw', 'commitments') }}
    inner join hours using (operating_day)
    where market = 'day_ahead' and starts_at < hour_end and ends_at > hour_beginning
    group by all
),

starts as (
    select operating_day, resource_id, starts_at as hour_beginning, day_ahead_starts, real_time_starts, source
    from {{ source('raw', 'starts') }}
),

kinds as (
    select operating_day, resource_id, kind from {{ ref('stg_resources') }}
),

availability_bids as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        struct_pack(
            spinning_usd_per_mwh, non_synchronized_usd_per_mwh, thirty_minute_usd_per_mwh, regulation_usd_per_mwh
        ) as da_bid
    from {{ ref('bid_hours') }}
    where market = 'day_ahead'
),

-- Only what is synchronized counts. 30-minute reserve is taken to be so while energy is scheduled.
awards as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        sum(hourly_value(da_mw, da_price_usd_per_mwh - availability_bid(da_bid, product))) filter (
            product in ('spinning', 'regulation')
            or (product = 'thirty_minute' and scheduled_mw <> 0 and {{ is_supplier() }})
        ) as award_margin_usd,
        sum(da_mw) as awarded_mw,
        min(product) filter (availability_bid(da_bid, product) is null) as unbid_product,
        min(da_ancillary_source) as da_ancillary_source,
        min(da_ancillary_price_source) as da_ancillary_price_source
    from {{ ref('ancillary_hours') }}
    inner join kinds using (operating_day, resource_id)
    left join availability_bids using (operating_day, resource_id, hour_beginning)
    left join schedules using (operating_day, resource_id, hour_beginning)
    group by operating_day, resource_id, hour_beginning
)

select
    operating_day,
    hour_beginning,
    first_hour,
    hour_beginning as interval_start,
    hour_end as interval_end,
    3600 as seconds,
    customer_id,
    resource_id,
    kind,
    is_aggregation,
    bids_day_ahead,
    bids_real_time,
    da_bid,
    rt_bid,
    rt_bid.bid_mode as rt_bid_mode,
    da_lbmp_usd_per_mwh,
    commitment as stated_commitment,
    unbid_product,
    coalesce(scheduled_mw, 0)::decimal(14, 4) as das_with_bilaterals_mw,
    da_ancillary_source is not null as has_award,
    coalesce(awarded_mw, 0)::decimal(14, 4) as awarded_mw,
    coalesce(award_margin_usd, 0)::decimal(28, 12) as da_net_ancillary_usd,
    coalesce(day_ahead_starts, 0) as day_ahead_starts,
    coalesce(real_time_starts, 0) as real_time_starts,
    da_bid.source as da_bid_source,
    rt_bid.source as rt_bid_source,
    starts.source as starts_source,
    day_ahead_source,
    da_price_source,
    commitment_source,
    da_ancillary_source,
    da_ancillary_price_source
from bidders
inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
inner join hours using (operating_day)
left join day_ahead_bids using (operating_day, resource_id, hour_beginning)
left join real_time_bids using (operating_day, resource_id, hour_beginning)
left join schedules using (operating_day, resource_id, hour_beginning)
left join {{ ref('stg_day_ahead_prices') }} using (operating_day, ptid, hour_beginning)
left join commitments using (operating_day, resource_id, hour_beginning)
left join starts using (operating_day, resource_id, hour_beginning)
left join awards using (operating_day, resource_id, hour_beginning)
