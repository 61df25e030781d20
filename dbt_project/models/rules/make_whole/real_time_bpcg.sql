-- MST 4.6.6.3 to 4.6.6.5 and 4.1.8, and 4.12 and 4.23 of 2001. The formulas are Attachment C's, and are assumed.
-- Each model named here has the terms of one kind of row.
{% set terms = [
    'energy_bid_usd_per_hour', 'min_gen_usd_per_hour', 'buyback_loss_usd_per_hour', 'net_ancillary_usd_per_hour',
    'net_movement_usd', 'start_up_usd', 'unbid_usd', 'extra_mw', 'lbmp_usd_per_mwh'
] %}

with shortfalls as (
    select * from {{ ref('real_time_shortfalls') }}
),

gains as (
    select operating_day, customer_id, resource_id, first_hour, sum(exact_gain) as exact_gain
    from shortfalls
    group by operating_day, customer_id, resource_id, first_hour
),

offset_days as (
    select
        *,
        first_hour as hour_beginning,
        first_hour as interval_start,
        first_hour + to_seconds(3600) as interval_end,
        3600 as seconds,
        -- A day-ahead profit bears it first: the guarantee promises only that the day's bids are met.
        divide_to_6_places(least(exact_unassured, exact_gain), 3600) + least(day_ahead_shortfall_usd, 0)
            as unassured_usd
    from gains
    inner join {{ ref('real_time_offsets') }} using (operating_day, resource_id)
),

offsets as (
    select
        {{ line_keys() }},
        first_hour,
        day_ahead_shortfall_usd,
        voltage_support_left_usd as net_ancillary_usd_per_hour,
        0 as buyback_loss_usd_per_hour,
        'bpcg_voltage_support' as paid_branch,
        voltage_support_source
    from offset_days
    where voltage_support_left_usd > 0
    union all
    select
        {{ line_keys() }},
        first_hour,
        day_ahead_shortfall_usd,
        0 as net_ancillary_usd_per_hour,
        -unassured_usd as buyback_loss_usd_per_hour,
        -- bpcg_gain_used_once: These gains already lowered its margin assurance, so they do not count here too. [A]
        'bpcg_gain_used_once' as paid_branch,
        null as voltage_support_source
    from offset_days
    where unassured_usd > 0
),

other_rows as (
    select *, start_up_usd * 3600 as exact_shortfall from {{ ref('real_time_start_costs') }}
    union all by name
    select *, unbid_usd * 3600 as exact_shortfall from {{ ref('unbid_cost_hours') }}
    union all by name
    select *, -(net_ancillary_usd_per_hour + buyback_loss_usd_per_hour) * 3600 as exact_shortfall from offsets
    union all by name
    -- bpcg_real_time_import: An import has no guarantee in real time (4.6.6.5).
    select {{ line_keys() }}, first_hour, rt_bid_source, 0 as exact_shortfall, 'bpcg_real_time_import' as exclusion
    from {{ ref('make_whole_hours') }}
    where kind = 'import' and rt_bid_source is not null
),

all_rows as (
    select * exclude (exact_gain) from shortfalls
    union all by name
    select
        *,
        false as is_supplemental,
        exclusion is null as is_counted
    from other_rows
),

days as (
    select
        operating_day,
        resource_id,
        sum(if(is_counted and not is_supplemental, exact_shortfall, 0)) as exact_day_shortfall,
        divide_to_6_places(exact_day_shortfall, 3600) as day_shortfall_usd
    from all_rows
    group by operating_day, resource_id
),

periods as (
    select
        * replace (if(is_supplemental, hour_beginning, first_hour) as hour_beginning),
        if(is_supplemental, if(is_counted, exact_shortfall, 0), exact_day_shortfall) as exact_total
    from all_rows
    inner join days using (operating_day, resource_id)
)

select
    * exclude (
        first_hour, is_supplemental, is_counted, exclusion, paid_branch, exact_shortfall, exact_day_shortfall,
        day_shortfall_usd, exact_total, {{ terms | join(', ') }}
    ),
    if(is_supplemental, 'RT_BPCG_SUPPLEMENTAL', 'RT_BPCG') as charge_code,
    if(is_supplemental, divide_to_6_places(exact_total, 3600), day_shortfall_usd) as period_shortfall_usd,
    -- The terms that belong to other kinds of row are zero.
    {% for term in terms %}
        coalesce({{ term }}, 0) as {{ term }},
    {% endfor %}
    -- bpcg_event_recovered: In this interval of a supplemental event its revenue covers its bids. [A]
    {{ floored(
        'exact_total',
        'is_counted',
        'paid_branch',
        "case
            when is_supplemental then 'bpcg_event_recovered'
            when paid_branch in ('bpcg_voltage_support', 'bpcg_gain_used_once') then paid_branch
            else 'bpcg_costs_recovered'
        end"
    ) }}
from periods
