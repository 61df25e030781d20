{# Schemas are named as configured, without dbt's prefix. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}

{# Every run has a new warehouse, so dbt's backup-and-swap would only cost time. #}
{% materialization view, adapter='duckdb' %}
    {% call statement('main', auto_begin=false) %}
        create or replace view {{ this }} as {{ sql }}
    {% endcall %}
    {{ return({'relations': [this.incorporate(type='view')]}) }}
{% endmaterialization %}

{# A table filled one batch of days at a time, which keeps memory flat however long the run.
   DuckDB carries the filter through every join, group and window that includes `operating_day`. #}
{% materialization by_day, adapter='duckdb' %}
    {% call statement('batches', fetch_result=true, auto_begin=false) %}
        select min(operating_day), max(operating_day) from raw.days group by batch order by batch
    {% endcall %}
    {% call statement('main', auto_begin=false) %}
        create or replace temp view one_batch as {{ sql }};
        {% for first_day, last_day in load_result('batches').data %}
            {{ 'create or replace table ' ~ this ~ ' as' if loop.first else 'insert into ' ~ this }}
            select * from one_batch where operating_day between '{{ first_day }}' and '{{ last_day }}';
        {% endfor %}
    {% endcall %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}
