{% macro is_supplier(kind='kind') -%}
    {{ kind }} in (
        'generator', 'wind', 'solar', 'run_of_river', 'landfill_gas', 'storage', 'btm_ng', 'der_aggregation'
    )
{%- endmacro %}

{# Whether any of the named events holds in the interval. #}
{% macro during() -%}
    (events is not null and list_has_any(string_split(events, ', '), {{ varargs | list }}))
{%- endmacro %}

{# DuckDB's `least` and `greatest` pass over a null, which would turn missing data into a number. #}
{% macro lesser(a, b) -%}
    case when {{ a }} <= {{ b }} then {{ a }} when {{ a }} > {{ b }} then {{ b }} end
{%- endmacro %}

{% macro greater(a, b) -%}
    case when {{ a }} >= {{ b }} then {{ a }} when {{ a }} < {{ b }} then {{ b }} end
{%- endmacro %}

{# A number as a person would write it, for messages. #}
{% macro plain(number) -%}
    regexp_replace(({{ number }})::varchar, '(\.\d*[1-9])0+$|\.0+$', '\1')
{%- endmacro %}

{# For a check grouped by resource and day: which intervals are at fault. #}
{% macro which_intervals() -%}
    if(count(*) = 1, 'the interval ending ', count(*) || ' intervals, the first ending ')
    || eastern(min(interval_end))
{%- endmacro %}

{% macro which_hours() -%}
    if(count(*) = 1, 'the hour beginning ', count(*) || ' hours, the first beginning ')
    || eastern(min(hour_beginning))
{%- endmacro %}
