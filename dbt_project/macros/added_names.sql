{# What the extensions declare. A run, and `nysettle dbt`, put these in their copy of the project. #}

{# Each rule's name, with its book and whether it is written in Python. #}
{% macro added_rules() %}
    {{ return({}) }}
{% endmacro %}

{% macro declared_codes() %}
    select
        '' as charge_code, '' as book, '' as family, '' as market, '' as rule, '' as section, false as is_assumption,
        '' as description, '' as formula
    where false
{% endmacro %}
