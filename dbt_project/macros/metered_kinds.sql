{# The kinds other than suppliers that settle on a meter. #}
{% macro has_one_way_meter() -%}
    kind in ('load', 'demand_reduction', 'controllable_line', 'special_case')
{%- endmacro %}
