{# A supplier's signed telemetry as an injection and a withdrawal, neither negative. An aggregation meters
   the two apart. Every other kind has one part, positive in its own direction. #}
{% macro metered_injection() -%}
    case when meter_mw < 0 and {{ is_supplier() }} and not is_aggregation then 0 else meter_mw end
{%- endmacro %}

{% macro metered_withdrawal() -%}
    case
        when is_aggregation then meter_withdrawal_mw
        when meter_mw is null or not {{ is_supplier() }} then null
        else coalesce(meter_withdrawal_mw, 0) - least(meter_mw, 0)
    end
{%- endmacro %}

{# One part of the telemetry scaled to its revenue reading, over the window `the_hour`. #}
{% macro scaled_to(part, mwh) -%}
    case
        when {{ mwh }} is null then {{ part }}
        when count({{ part }}) over the_hour < count(*) over the_hour then {{ mwh }}::decimal(14, 4)
        when sum({{ part }} * seconds) over the_hour = 0 then {{ mwh }}::decimal(14, 4)
        else divide_to_4_places(
            {{ part }}::decimal(38, 4) * {{ mwh }} * 36000000, sum({{ part }} * seconds) over the_hour * 10000
        )
    end::decimal(14, 4)
{%- endmacro %}
