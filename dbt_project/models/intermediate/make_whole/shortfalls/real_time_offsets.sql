-- One row for each supplier and day with revenue that another payment may have used, so that its real-time guarantee
-- does not use the same dollar.
with day_ahead as (
    select operating_day, resource_id, sum(if({{ counts() }}, exact_shortfall, 0)) as exact_day_ahead_shortfall
    from {{ ref('day_ahead_shortfalls') }}
    group by operating_day, resource_id
),

assured as (
    select operating_day, resource_id, sum(exact_unassured) as exact_unassured
    from {{ ref('margin_assurance') }}
    where exact_unassured is not null
    group by operating_day, resource_id
)

select
    operating_day,
    resource_id,
    divide_to_6_places(coalesce(exact_day_ahead_shortfall, 0), 3600) as day_ahead_shortfall_usd,
    voltage_support_usd - greatest(day_ahead_shortfall_usd, 0) as voltage_support_left_usd,
    coalesce(exact_unassured, 0) as exact_unassured,
    voltage_support_source
from {{ ref('stg_resources') }}
left join day_ahead using (operating_day, resource_id)
left join assured using (operating_day, resource_id)
left join {{ ref('voltage_support_days') }} using (operating_day, resource_id)
where exact_unassured is not null or voltage_support_usd is not null
