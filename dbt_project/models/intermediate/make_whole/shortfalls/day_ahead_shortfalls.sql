-- One row for each supplier with day-ahead bids and each scheduled hour: its bids less its revenue (MST 4.6.6.1).
--     B(0, DAS) + start-up bids − DAS × Pda − ancillary margin
with scheduled as (
    select
        *,
        {{ curve_columns('da_bid') }},
        coalesce(stated_commitment, if(da_bid.bid_mode like 'self%', 'self', 'iso')) as commitment
    from {{ ref('make_whole_hours') }}
    where bids_day_ahead and {{ is_supplier() }} and (das_with_bilaterals_mw <> 0 or has_award or day_ahead_starts > 0)
),

self_committed_days as (
    select distinct operating_day, resource_id, true as commits_itself from scheduled
    where commitment = 'self'
),

starts as (
    select operating_day, resource_id, hour_beginning, guaranteed_starts, start_branch, day_before_starts_source
    from {{ ref('start_hours') }}
    where guaranteed_starts > 0 or start_branch is not null
),

unpaid_reductions as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        divide_to_4_places(sum(unpaid_mw * seconds), 3600) as unpaid_mw,
        min(threshold_source) as threshold_source
    from {{ ref('ineligible_reductions') }}
    group by operating_day, resource_id, hour_beginning
),

hours as (
    select
        *,
        if(das_with_bilaterals_mw > 0, least(coalesce(unpaid_mw, 0), das_with_bilaterals_mw), 0) as ineligible_mw
    from scheduled
    left join self_committed_days using (operating_day, resource_id)
    left join starts using (operating_day, resource_id, hour_beginning)
    left join unpaid_reductions using (operating_day, resource_id, hour_beginning)
),

-- DAS. 4.5.7.2: ineligible MW bring no loss. Those bid below the price stay in, as their profit is real.
guaranteed as (
    select
        *,
        case
            when ineligible_mw > 0
                then least(
                    greatest(
                        {{ economic_operating_point('da_bid', 'da_lbmp_usd_per_mwh', 0) }},
                        das_with_bilaterals_mw - ineligible_mw
                    ),
                    das_with_bilaterals_mw
                )
            else das_with_bilaterals_mw
        end::decimal(18, 6) as guaranteed_mw
    from hours
),

terms as (
    select
        *,
        if(guaranteed_mw = 0, coalesce(da_lbmp_usd_per_mwh, 0), da_lbmp_usd_per_mwh) as lbmp_usd_per_mwh,
        -- B(0, DAS), in its two parts.
        {{ energy_bid_cost('da_bid', 'guaranteed_mw') }} - {{ energy_bid_cost('da_bid', 0) }} as energy_bid_usd,
        {{ min_gen_cost('da_bid', 'guaranteed_mw') }} as min_gen_usd,
        da_bid.start_up_usd * coalesce(guaranteed_starts, 0) as start_up_usd,
        da_net_ancillary_usd as net_ancillary_usd
    from guaranteed
)

select
    {{ daily_line_keys() }},
    das_with_bilaterals_mw,
    ineligible_mw,
    guaranteed_mw,
    lbmp_usd_per_mwh,
    energy_bid_usd,
    min_gen_usd,
    start_up_usd,
    net_ancillary_usd,
    (energy_bid_usd + min_gen_usd + start_up_usd - hourly_value(guaranteed_mw, lbmp_usd_per_mwh) - net_ancillary_usd)
    * 3600 as exact_shortfall,
    case
        -- bpcg_self_committed_day: It committed itself in an hour of this day, so none of the day is covered. [A]
        when commits_itself then 'bpcg_self_committed_day'
        when commitment = 'minimum_run' then 'bpcg_minimum_run'
        when ineligible_mw > 0 and guaranteed_mw = 0 and not has_award then 'bpcg_reduction_ineligible'
    end as exclusion,
    start_branch,
    commitment,
    day_ahead_source,
    da_price_source,
    da_bid_source,
    starts_source,
    day_before_starts_source,
    commitment_source,
    threshold_source,
    da_ancillary_source,
    da_ancillary_price_source
from terms
