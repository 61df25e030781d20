with limited as (
    select * from {{ ref('capacity_limited_hours') }}
),

obligations as (
    select *, 'energy_mw' as column_name, energy_mw as owed_mw, das_with_bilaterals_mw as sold_mw from limited
    {% for service in ['spinning', 'non_synchronized', 'thirty_minute', 'regulation'] %}
        union all
        select *, '{{ service }}_mw' as column_name, {{ service }}_mw as owed_mw, day_ahead_{{ service }}_mw as sold_mw
        from limited
    {% endfor %}
),

requests as (
    select *, starts_at as hour_beginning
    from {{ source('raw', 'capacity_limits') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
    where {{ is_supplier() }}
),

unmet as (
    select
        *,
        case
            when not has_capacity_limited_resources then 'the rulebook ' || rulebook || ' has no such rule'
            when reduced_uol_mw < bid_uol_mw then 'reduced_uol_mw is below bid_uol_mw'
            else 'its day-ahead schedules do not exceed bid_uol_mw'
        end as reason
    from requests
    anti join limited using (operating_day, resource_id, hour_beginning)
)

select
    operating_day,
    'error' as severity,
    min(capacity_limit_source) as source,
    column_name,
    resource_id || if(
        owed_mw is null,
        ' has a day-ahead schedule but no obligation in ' || column_name,
        ' has an obligation above its day-ahead schedule in ' || column_name
    ) || ' for ' || {{ which_hours() }} || '. Give the MW that the ISO approved.' as message
from obligations
where owed_mw is null or owed_mw > greatest(sold_mw, 0)
group by operating_day, resource_id, column_name, owed_mw is null
union all
select
    operating_day,
    'warning' as severity,
    min(source) as source,
    null as column_name,
    resource_id || '''s capacity limit has no effect in ' || {{ which_hours() }} || ', because '
    || arg_min(reason, hour_beginning) || ' (4.5.2.3).' as message
from unmet
group by operating_day, resource_id
