-- noqa: disable=AM07
-- MST 4.8 and 4.16 of 2001: day-ahead bids to reduce demand. Every price is the zone's.
with hours as (
    select * from {{ ref('reduction_bid_hours') }}
),

parts as (
    select
        *,
        'DA_DR_BID_PAYMENT' as charge_code,
        -- reduction_at_bid: Its bid, with its initiation cost spread over the day's schedule, is above the price. [A]
        -- reduction_at_price: The day-ahead price is at least its bid, so the price is paid.
        if(is_paid_its_bid, 'reduction_at_bid', 'reduction_at_price') as branch,
        scheduled_mw_seconds as mw_seconds,
        paid_usd_per_mwh as price_usd_per_mwh,
        payment_usd as amount_usd
    from hours
    union all
    select
        *,
        'RT_DR_FORFEIT' as charge_code,
        -- reduction_forfeited: It forfeits the payment for the MW that it did not reduce, and keeps the rest. [A]
        'reduction_forfeited' as branch,
        -short_mw_seconds as mw_seconds,
        paid_usd_per_mwh as price_usd_per_mwh,
        -forfeit_usd as amount_usd
    from hours
    where short_mw_seconds > 0
    union all
    select
        *,
        'RT_DR_PENALTY' as charge_code,
        -- reduction_penalty: It pays the higher of the two prices on the MW that it did not reduce.
        'reduction_penalty' as branch,
        -short_mw_seconds as mw_seconds,
        divide_to_6_places(greatest(da_lbmp_usd_per_mwh * 3600, lbmp_seconds), 3600) as price_usd_per_mwh,
        divide_to_cents(-short_mw_seconds * greatest(da_lbmp_usd_per_mwh * 3600, lbmp_seconds), 3600 * 3600)
            as amount_usd
    from hours
    where short_mw_seconds > 0
    union all
    select
        * replace (lse_id as customer_id),
        'RT_DR_ADD_BACK' as charge_code,
        -- reduction_added_back: The LSE pays for the load as if unreduced, so it does not also sell it back. [A]
        'reduction_added_back' as branch,
        -delivered_mw_seconds as mw_seconds,
        divide_to_6_places(lbmp_seconds, 3600) as price_usd_per_mwh,
        divide_to_cents(-delivered_mw_seconds * lbmp_seconds, 3600 * 3600) as amount_usd
    from hours
    union all
    select
        * replace (lse_id as customer_id),
        'DA_DR_ENERGY_WAIVER' as charge_code,
        -- energy_waived: The energy of curtailed load is credited to its LSE at the day-ahead price.
        -- local_generation_not_waived: What local generators supplied is still paid for; only the rest is waived.
        if(local_generation_mw > 0, 'local_generation_not_waived', 'energy_waived') as branch,
        waived_mw_seconds as mw_seconds,
        da_lbmp_usd_per_mwh as price_usd_per_mwh,
        waiver_usd as amount_usd
    from hours
    where has_waiver
),

payments as (
    select
        {{ line_keys() }},
        charge_code,
        branch,
        divide_to_6_places(mw_seconds, 3600) as quantity_mw,
        price_usd_per_mwh,
        amount_usd as exact_amount,
        -- Loss and congestion parts. The payment has the LBMP's, or the rent would count energy that never flowed.
        {% for part in ['losses', 'congestion'] %}
            case
                when charge_code = 'RT_DR_ADD_BACK' then divide_to_cents(mw_seconds * {{ part }}_seconds, 3600 * 3600)
                when charge_code in ('DA_DR_BID_PAYMENT', 'DA_DR_ENERGY_WAIVER')
                    then divide_to_cents(mw_seconds * da_{{ part }}_usd_per_mwh, 3600)
            end as exact_{{ part }},
        {% endfor %}
        das_mw,
        divide_to_6_places(verified_mw_seconds, 3600) as verified_mw,
        local_generation_mw,
        da_lbmp_usd_per_mwh,
        bid_usd_per_mwh,
        initiation_usd,
        scheduled_day_mwh,
        is_estimate and charge_code <> 'DA_DR_BID_PAYMENT' as is_estimate,
        day_ahead_source,
        bid_source,
        meter_source,
        revenue_meter_source,
        local_generation_source,
        da_price_source,
        zone_price_source
    from parts
),

costs as (
    select *, 'DA_DR_EXCESS_SHARE' as charge_code, excess_usd as allocated_usd from hours
    union all
    select *, 'DA_DR_WAIVER_SHARE' as charge_code, waiver_usd as allocated_usd from hours
),

-- Each share gets the change in the rounded running total, so the cents add up to the cost.
running as (
    select
        costs.* replace (shares.customer_id as customer_id),
        shares.zone as benefiting_zone,
        shares.share as benefit_share,
        shares.source as share_source,
        sum(shares.share) over (
            partition by operating_day, resource_id, hour_beginning, charge_code
            order by shares.zone, shares.customer_id rows unbounded preceding
        ) as share_so_far
    from costs
    inner join {{ source('raw', 'demand_reduction_shares') }} as shares using (operating_day, resource_id)
    where allocated_usd <> 0
),

allocations as (
    select
        {{ line_keys() }},
        charge_code,
        -- zonal_benefit_share: The cost is shared among the zones in proportion to their benefit.
        'zonal_benefit_share' as branch,
        divide_to_cents(allocated_usd * (share_so_far - benefit_share), 1)
        - divide_to_cents(allocated_usd * share_so_far, 1) as exact_amount,
        exact_amount + allocated_usd::decimal(38, 2) * benefit_share as rounding_usd,
        allocated_usd,
        benefiting_zone,
        benefit_share,
        is_estimate,
        share_source
    from running
)

select *, 1 as divisor from payments
union all by name
select *, 1 as divisor from allocations
