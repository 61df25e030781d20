{# Whether this run has bilaterals or capacity limits. Without them the macro below adds nothing,
   so the largest rules gain no join and no stored column. #}
{% macro has_schedule_parts() -%}
    {%- if execute is sameas true -%}
        {{- run_query(
            "select exists (from raw.bilateral_schedules) or exists (from raw.capacity_limits)"
        ).rows[0][0] or '' -}}
    {%- endif -%}
{%- endmacro %}

{# Wraps a rule's lines to show what their `das_mw` is made of, where it is more than the market schedule. #}
{% macro select_with_schedule_parts(lines) -%}
    {%- set hours = ref('resource_hours') -%}
    select * from {{ lines }}
    {%- if has_schedule_parts() %}
    left join (
        select
            operating_day, resource_id, hour_beginning, das_mw as market_das_mw, day_ahead_bilateral_mw,
            real_time_bilateral_mw, obligation_mw, bilateral_source, capacity_limit_source
        from {{ hours }}
        where bilateral_source is not null or capacity_limit_source is not null
    ) as schedule_parts using (operating_day, resource_id, hour_beginning)
    {%- endif %}
{%- endmacro %}
