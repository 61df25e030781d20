-- One row for each aggregation and span of its baseline's history: what it then reduced on dispatch, as far as that
-- day's own inputs say. An assumption.
with spans as (
    select distinct resource_id, sample_start, sample_end, seconds, hour_number
    from {{ ref('baseline_spans') }}
    where sample_day < operating_day
),

{% for name, table, columns in [
    ('scheduled', 'earlier_real_time_schedules', ['mw']), ('metered', 'earlier_meter', ['mw', 'demand_reduction_mw'])
] %}
    {{ name }} as (
        select
            spans.resource_id,
            sample_start,
            sample_end,
            seconds_between(greatest(starts_at, sample_start), least(ends_at, sample_end)) as shared_seconds,
            {% for column in columns %}
                {{ greater(column, 0) }}::decimal(14, 4) as {{ name }}_{{ column }},
            {% endfor %}
            seconds
        from spans
        inner join ({{ by_hour_number(source('raw', table)) }}) as given  -- noqa: ST05
            on
                spans.resource_id = given.resource_id and spans.hour_number = given.hour_number
                and sample_start < ends_at and sample_end > starts_at
    ),
{% endfor %}

pieces as (
    select * from scheduled
    union all by name
    select * from metered
),

means as (
    select
        resource_id,
        sample_start,
        sample_end,
        {% for column in ['scheduled_mw', 'metered_mw', 'metered_demand_reduction_mw'] %}
            case
                when sum(shared_seconds) filter ({{ column }} is not null) = seconds
                    then divide_to_4_places(sum({{ column }} * shared_seconds::decimal(20, 0)), seconds)
            end as {{ column }},
        {% endfor %}
        seconds
    from pieces
    group by resource_id, sample_start, sample_end, seconds
),

-- An activation dispatches without a base point. One for any zone counts, since a doubt only asks for the column.
activated as (
    select distinct spans.resource_id, sample_start, sample_end, true as is_activated
    from spans
    inner join {{ source('raw', 'earlier_events') }} as events
        on sample_start < ends_at and sample_end > starts_at
    where event = 'reserve_activation' and coalesce(events.resource_id = spans.resource_id, true)
)

select
    resource_id,
    sample_start,
    sample_end,
    case
        when scheduled_mw = 0 and is_activated is null then 0
        when scheduled_mw is not null and metered_demand_reduction_mw is not null then metered_demand_reduction_mw
        when is_activated is null then {{ greater('scheduled_mw - coalesce(metered_mw, 0)', 0) }}
    end::decimal(14, 4) as earlier_reduction_mw,
    earlier_reduction_mw > 0 and metered_demand_reduction_mw is null as is_from_base_point
from means
left join activated using (resource_id, sample_start, sample_end)
