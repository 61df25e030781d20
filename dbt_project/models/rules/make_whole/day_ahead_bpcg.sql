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
)

select
    * exclude (exact_shortfall, exclusion),
    'DA_BPCG' as charge_code,
    -- bpcg_shortfall: Over the day its bids exceed its revenue, and this row's share of that is paid. [A]
    -- bpcg_voltage_support: Its voltage support revenue for the day counts against its guarantees, once (4.6.6.1). [A]
    -- bpcg_costs_recovered: Over the day its revenue covers its bids, so nothing is due. [A]
    {{ guarantee(
        'hour_beginning',
        "if(voltage_support_source is null, 'bpcg_shortfall', 'bpcg_voltage_support')",
        "if(voltage_support_source is null, 'bpcg_costs_recovered', 'bpcg_voltage_support')"
    ) }}
from all_rows
