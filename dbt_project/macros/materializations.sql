{# Schemas are named as configured, without dbt's prefix. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}

{# Every run has a new warehouse, so dbt's backup-and-swap would only cost time.
   A fault in an intermediate view is found by the model that reads it. A user's must fail in its own name. #}
{% materialization view, adapter='duckdb' %}
    {% call statement('main', auto_begin=false) %}
        create or replace view {{ this }}
        {{ 'with (defer_binding)' if this.schema == 'intermediate' and 'extension' not in model.tags }}
        as {{ inlined(sql) }}
    {% endcall %}
    {{ return({'relations': [this.incorporate(type='view')]}) }}
{% endmaterialization %}

{% materialization table, adapter='duckdb' %}
    {% call statement('main', auto_begin=false) %}
        create or replace table {{ this }} as {{ sql }}
    {% endcall %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}

{# A table whose rows are each of one operating day. A large run fills it a batch of days at a time, so that memory
   stays flat. A day that is read only for the next one's sake is left out, unless the model has `meta.runs_on`. #}
{% materialization by_day, adapter='duckdb' %}
    {% call statement('run', fetch_result=true, auto_begin=false) %}
        select
            count(distinct batch) > 1 or day_files_folder() is not null,
            string_agg('''' || operating_day || '''', ', ') filter (not is_settled)
        from raw.days
    {% endcall %}
    {% set is_large, eves = load_result('run').data[0] %}
    {% set rows = inlined(sql) %}
    {% if eves and not config.meta_get('runs_on') %}
        {% set rows = 'select * from (' ~ rows ~ '\n) where operating_day not in (' ~ eves ~ ')' %}
    {% endif %}
    {% if is_large %}
        {% call noop_statement('main', 'OK') %}{{ rows }}{% endcall %}
        {% do adapter.store_relation('batches', this, [], rows, 'query', config) %}
    {% else %}
        {% call statement('main', auto_begin=false) %}
            create or replace table {{ this }} as {{ rows }}
        {% endcall %}
    {% endif %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}

{# DuckDB carries a batch's days through every join, group and window that has `operating_day`, but not into a
   CTE that it has chosen to keep whole because it is read twice. #}
{% macro inlined(sql) %}
    {{ return(sql if config.meta_get('keeps_ctes') else modules.re.sub('(?m)^((?:with )?\\w+ as) \\($', '\\1 not materialized (', sql)) }}
{% endmacro %}
