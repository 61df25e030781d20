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

{# A number of four places as a whole one. DuckDB takes fifty times as long to drop places from a decimal of more
   than 18 digits, so where there is a row for each interval, round before a sum or a `coalesce` widens it. #}
{% macro ten_thousandths(number) -%}
    (({{ number }})::decimal(13, 4) * 10000::decimal(5, 0))::bigint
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

{# The first few of a sorted list of names, for messages. #}
{% macro some_of(names, most=10) -%}
    array_to_string({{ names }}[1:{{ most }}], ', ')
    || if(len({{ names }}) > {{ most }}, ' and ' || (len({{ names }}) - {{ most }}) || ' more', '')
{%- endmacro %}

{# For a check grouped by day: its resources were settled without the day before, though `what` may run on. #}
{% macro without_day_before(what) -%}
    'the inputs of ' || (operating_day - 1) || ' are absent or have errors, so '
    || {{ some_of('list(distinct resource_id order by resource_id)') }} || ' settled as if ' || {{ what }}
    || '. Add that day''s real-time prices and your files for it, and run this day again.'
{%- endmacro %}

{# MST 4.5: what a Behind-the-Meter resource or an aggregation makes is never exempt. #}
{% macro may_be_exempt() -%}
    ({{ is_supplier() }} and kind <> 'btm_ng' and not is_aggregation)
{%- endmacro %}

{% macro has_exemption() -%}
    (exemption is not null and {{ may_be_exempt() }} and (exempts_intermittent or exemption in ('purpa', 'steam')))
{%- endmacro %}
