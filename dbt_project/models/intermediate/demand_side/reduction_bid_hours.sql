-- MST 4.8 and 4.16 of 2001. Quantities are kept as MW × seconds, and prices times the day's scheduled MWh, so that
-- nothing is rounded before the cent.
with scheduled as (
    select
        {{ line_keys() }},
        lse_id,
        zone,
        zone_ptid as ptid,
        das_mw,
        verified_mw_seconds,
        zone_lbmp_seconds as lbmp_seconds,
        zone_losses_seconds as losses_seconds,
        zone_congestion_seconds as congestion_seconds,
        is_estimate,
        day_ahead_source,
        meter_source,
        revenue_meter_source,
        resource_source,
        zone_price_source,
        operating_day < energy_waiver_ends as has_waiver
    from {{ ref('demand_reduction_hours') }} as reductions
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where pays_reduction_bids and not reductions.has_demand_reduction_programme and das_mw > 0
),

local_generation as (
    select operating_day, resource_id, starts_at as hour_beginning, mw, source
    from {{ source('raw', 'local_generation') }}
),

with_bids as (
    select
        scheduled.*,
        prices.* exclude (operating_day, ptid, hour_beginning),
        bids.source as bid_source,
        local_generation.source as local_generation_source,
        bids.reduction_usd_per_mwh::decimal(18, 6) as bid_usd_per_mwh,
        coalesce(local_generation.mw, 0)::decimal(14, 4) as local_generation_mw,
        coalesce(max(bids.initiation_usd) filter (bears_initiation) over the_day, 0)::decimal(18, 6) as initiation_usd,
        (sum(das_mw) over the_day)::decimal(18, 4) as scheduled_day_mwh
    from scheduled
    left join {{ ref('stg_day_ahead_prices') }} as prices using (operating_day, ptid, hour_beginning)
    left join {{ ref('curtailment_hours') }} using (operating_day, resource_id, hour_beginning)
    left join local_generation using (operating_day, resource_id, hour_beginning)
    left join {{ source('raw', 'day_ahead_bids') }} as bids
        on
            scheduled.operating_day = bids.operating_day and scheduled.resource_id = bids.resource_id
            and scheduled.interval_start >= bids.starts_at and scheduled.interval_end <= bids.ends_at
    window the_day as (
        partition by scheduled.operating_day, scheduled.resource_id order by scheduled.hour_beginning
        rows between unbounded preceding and unbounded following
    )
),

quantities as (
    select
        *,
        (das_mw * 3600)::decimal(38, 4) as scheduled_mw_seconds,
        {{ lesser('verified_mw_seconds', 'scheduled_mw_seconds') }} as delivered_mw_seconds,
        scheduled_mw_seconds - delivered_mw_seconds as short_mw_seconds,
        verified_mw_seconds - local_generation_mw * 3600 as curtailed_mw_seconds,
        if(has_waiver, {{ lesser('curtailed_mw_seconds', 'scheduled_mw_seconds') }}, 0) as waived_mw_seconds,
        -- Assumption: the initiation cost is spread over the day's scheduled MWh.
        bid_usd_per_mwh::decimal(38, 6) * scheduled_day_mwh + initiation_usd as day_at_bid_usd,
        da_lbmp_usd_per_mwh::decimal(38, 6) * scheduled_day_mwh as day_at_price_usd,
        {{ greater('day_at_bid_usd', 'day_at_price_usd') }} as day_paid_usd,
        day_at_bid_usd > day_at_price_usd as is_paid_its_bid
    from with_bids
)

select
    *,
    divide_to_6_places(day_paid_usd * 10000, scheduled_day_mwh * 10000) as paid_usd_per_mwh,
    divide_to_cents(scheduled_mw_seconds * day_paid_usd * 10000, scheduled_day_mwh::decimal(38, 4) * 36000000)
        as payment_usd,
    divide_to_cents(short_mw_seconds * day_paid_usd * 10000, scheduled_day_mwh::decimal(38, 4) * 36000000)
        as forfeit_usd,
    if(
        is_paid_its_bid,
        payment_usd - forfeit_usd - divide_to_cents(delivered_mw_seconds * da_lbmp_usd_per_mwh, 3600),
        0
    ) as excess_usd,
    divide_to_cents(waived_mw_seconds * da_lbmp_usd_per_mwh, 3600) as waiver_usd
from quantities
