{# Schemas are named as configured, without dbt's prefix. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}

{# Every run has a new warehouse, so dbt's backup-and-swap would only cost time.
   A fault in an intermediate view is found by the model that reads it. #}
{% materialization view, adapter='duckdb' %}
    {% call statement('main', auto_begin=false) %}
        create or replace view {{ this }} {{ 'with (defer_binding)' if this.schema == 'intermediate' }} as {{ sql }}
    {% endcall %}
    {{ return({'relations': [this.incorporate(type='view')]}) }}
{% endmaterialization %}

{% materialization table, adapter='duckdb' %}
    {% call statement('main', auto_begin=false) %}
        create or replace table {{ this }} as {{ sql }}
    {% endcall %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}

{# A table filled a batch of days at a time, which keeps memory flat however long the run.
   DuckDB carries the filter through every join, group and window that includes `operating_day`.
   A large run's go to the files of assets/store/day_files.py. In a run that has no such files but more input rows
   than `meta.view_above_rows` it is a view: storing it would cost more than it saves.
   A day that is only read for the next one is left out, unless the model has `meta.runs_on`.
   Where the query `meta.rows_from` finds nothing the table is empty, and no time goes on planning each batch. #}
{% materialization by_day, adapter='duckdb' %}
    {% call statement('size', fetch_result=true, auto_begin=false) %}
        select
            count(distinct batch), sum(input_rows), day_files_folder() is not null,
            string_agg('''' || operating_day || '''', ', ') filter (not is_settled),
            exists ({{ config.get('meta').get('rows_from', 'select 1') }})
        from raw.days
    {% endcall %}
    {% set batches, input_rows, in_files, eves, has_rows = load_result('size').data[0] %}
    {% set rows = sql %}
    {% if eves and not config.get('meta').get('runs_on') %}
        {% set rows = 'select * from (' ~ sql ~ '\n) where operating_day not in (' ~ eves ~ ')' %}
    {% endif %}
    {% set type = 'view' if input_rows > config.get('meta').get('view_above_rows', input_rows) else 'table' %}
    {% if not has_rows or not in_files and (type == 'view' or batches == 1) %}
        {% call statement('main', auto_begin=false) %}
            create or replace {{ type }} {{ this }} as {{ rows }}
        {% endcall %}
    {% else %}
        {% set every_batch = 'main.every_batch_of_' ~ this.identifier %}
        {% call statement('main', auto_begin=false) %}
            create or replace view {{ every_batch }} with (defer_binding) as {{ rows }};
            create or replace table {{ this }} as select * from {{ every_batch }} where false
        {% endcall %}
        {% do adapter.store_relation('batches', this, [], every_batch, 'view', config) %}
    {% endif %}
    {{ return({'relations': [this.incorporate(type=type)]}) }}
{% endmaterialization %}
