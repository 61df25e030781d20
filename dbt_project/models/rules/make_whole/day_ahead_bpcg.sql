-- MST 4.6.6.1, and 4.23 of 2001. The formula is Attachment C's, and is assumed. day_ahead_shortfalls has its terms.
with hours as (
    select * from {{ ref('day_ahead_shortfalls') }}
),

voltage_support as (
    select distinct
        operating_day,
        hour_beginning,
        hour_beginning as interval_start,
        hour_beginning + to_seconds(3600) as interval_end,
        seconds,
        customer_id,
        resource_id,
        {% for term in ['guaranteed_mw', 'lbmp_usd_per_mwh', 'energy_bid_usd', 'min_gen_usd', 'start_up_usd'] %}
            0 as {{ term }},
        {% endfor %}
        voltage_support_usd as net_ancillary_usd,
        -voltage_support_usd * 3600 as exact_shortfall,
        voltage_support_source
    from hours
    inner join {{ ref('voltage_support_days') }} using (operating_day, resource_id)
),

all_rows as (
    select * from hours
    union all by name
    select * from voltage_support
),

days as (
    select
        *,
        counts_in_period(exact_shortfall, exclusion) as is_counted,
        sum(if(is_counted, exact_shortfall, 0)) over (partition by operating_day, resource_id) as exact_period_shortfall
    from all_rows
)

select
    * exclude (exact_shortfall, exclusion, is_counted, exact_period_shortfall)
    rename (das_with_bilaterals_mw as das_mw),  -- Its published name.
    'DA_BPCG' as charge_code,
    divide_to_6_places(exact_period_shortfall, 3600) as period_shortfall_usd,
    (is_counted and exact_period_shortfall > 0)::integer as payable,
    paid_shortfall(exact_shortfall, exclusion, payable) as exact_amount,
    3600 as divisor,
    case
        when exclusion is not null then exclusion
        -- bpcg_voltage_support: Its voltage support revenue for the day counts against its guarantees, once (4.6.6.1). [A]
        when voltage_support_source is not null then 'bpcg_voltage_support'
        -- bpcg_shortfall: Over the day its bids exceed its revenue, and this row's share of that is paid. [A]
        when exact_period_shortfall > 0 then 'bpcg_shortfall'
        -- bpcg_costs_recovered: Over the day its revenue covers its bids, so nothing is due. [A]
        else 'bpcg_costs_recovered'
    end as branch
from days
