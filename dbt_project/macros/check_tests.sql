{# A check is written once, as a model with a row for each problem. These make dbt tests of it. #}
{% macro findings(model, severity) %}
    {#- A run leaves out the checks of inputs that it does not have. -#}
    {% if execute and load_relation(model) is none %}
        select null as message where false
    {% else %}
        select * from {{ model }}
        -- A day that is read only for the next one's sake is not checked.
        anti join (select operating_day from raw.days where not is_settled) as unsettled using (operating_day)
        where severity = '{{ severity }}'
        {%- if model.identifier == 'problems' %}
        -- The run copied the models' findings here too, and those have tests of their own.
        and check_name not in (select table_name from information_schema.tables where table_schema = 'checks')
        {%- endif %}
    {% endif %}
{% endmacro %}

{% test no_errors(model) %}
    {{ findings(model, 'error') }}
{% endtest %}

{% test no_warnings(model) %}
    {{ config(severity='warn') }}
    {{ findings(model, 'warning') }}
{% endtest %}
