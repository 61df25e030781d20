{{ config(meta={'needs': ['day_ahead_bids']}) }}

-- MST 4.6.6.1, and 4.23 of 2001. The formula is Attachment C's, and is assumed.
with scheduled as (
    select
        *,
        coalesce(stated_commitment, if(da_bid.bid_mode like 'self%', 'self', 'iso')) as commitment
    from {{ ref('make_whole_hours') }}
    where bids_day_ahead and {{ is_supplier() }} and (das_mw <> 0 or has_award or day_ahead_starts > 0)
),

-- 4.5.7.2: reductions that earn no energy payment earn no guarantee.
unpaid_reductions as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        divide_to_4_places(sum((reduction_mw - eligible_mw) * seconds), 3600) as unpaid_mw
    from {{ source('python', 'der_reductions') }}
    group by operating_day, resource_id, hour_beginning
),

guaranteed as (
    select
        *,
        if(das_mw > 0, least(coalesce(unpaid_mw, 0), das_mw), 0) as ineligible_mw,
        das_mw - ineligible_mw as guaranteed_mw
    from scheduled
    left join unpaid_reductions using (operating_day, resource_id, hour_beginning)
),

costs as (
    select
        *,
        'DA_BPCG' as charge_code,
        {{ area_under('da_bid', '0', 'guaranteed_mw') }} as energy_bid_usd,
        {{ min_gen_cost('da_bid', 'guaranteed_mw') }} as min_gen_usd,
        da_bid.start_up_usd * day_ahead_starts as start_up_usd,
        case
            -- bpcg_self_committed_day: It committed itself in an hour of this day, so none of the day is covered. [A]
            when bool_or(commitment = 'self') over (partition by operating_day, resource_id)
                then 'bpcg_self_committed_day'
            when commitment = 'minimum_run' then 'bpcg_minimum_run'
            when ineligible_mw > 0 and guaranteed_mw = 0 and not has_award then 'bpcg_reduction_ineligible'
        end as exclusion
    from guaranteed
),

shortfalls as (
    select
        *,
        (
            energy_bid_usd + min_gen_usd + start_up_usd - da_net_ancillary_usd
            - if(guaranteed_mw = 0, 0, {{ hourly_value('guaranteed_mw', 'da_lbmp_usd_per_mwh') }})
        ) * 3600 as exact_shortfall
    from costs
)

select
    {{ daily_line_keys() }},
    charge_code,
    -- bpcg_shortfall: Over the day its bids exceed its revenue, and this row's share of that is paid. [A]
    -- bpcg_costs_recovered: Over the day its revenue covers its bids, so nothing is due. [A]
    {{ guarantee('charge_code', "'bpcg_shortfall'", "'bpcg_costs_recovered'") }},
    if(guaranteed_mw = 0, coalesce(da_lbmp_usd_per_mwh, 0), da_lbmp_usd_per_mwh) as lbmp_usd_per_mwh,
    das_mw,
    ineligible_mw,
    guaranteed_mw,
    energy_bid_usd,
    min_gen_usd,
    start_up_usd,
    da_net_ancillary_usd as net_ancillary_usd,
    commitment,
    day_ahead_source,
    da_price_source,
    da_bid_source,
    starts_source,
    commitment_source,
    da_ancillary_source,
    da_ancillary_price_source
from shortfalls
