{# Every rule's lines, SQL and Python alike. A column beyond the common ones is a determinant of its rule.
   `before_pools` is what fills a whole market's pools: no determinants, and not the rules that share them out. #}
{% macro union_of_rules(before_pools=false) %}
    {%- set left_out = ['pool_shares', 'iso_books'] if before_pools else [] %}
    {%- for rule in sql_rules() if rule not in left_out %}
    -- depends_on: {{ ref(rule) }}
    {%- endfor %}
    {%- for rule in python_rules() %}
    -- depends_on: {{ source('python', rule) }}
    {%- endfor %}
    {%- set common = {
        'operating_day': 'date', 'hour_beginning': 'timestamptz', 'interval_start': 'timestamptz',
        'interval_end': 'timestamptz', 'seconds': 'integer', 'customer_id': 'varchar',
        'resource_id': 'varchar', 'charge_code': 'varchar', 'quantity_mw': 'decimal(18, 8)',
        'price_usd_per_mwh': 'decimal(18, 6)', 'exact_amount': 'decimal(38, 16)',
        'exact_losses': 'decimal(38, 16)', 'exact_congestion': 'decimal(38, 16)', 'divisor': 'integer',
        'branch': 'varchar', 'is_estimate': 'boolean'
    } %}
    select {% for name, type in common.items() %}null::{{ type }} as "{{ name }}"{{ ', ' if not loop.last }}{% endfor %}
    where false
    {%- if execute is sameas true and (not before_pools or is_whole_market()) %}
        {#- A run builds only the rules that its inputs need, and one that gave no lines adds no columns. #}
        {%- set columns = run_query("
            select table_name, column_name, data_type from duckdb_columns()
            where schema_name = 'rules'
                and table_oid not in (select table_oid from duckdb_tables() where estimated_size = 0)
            order by table_name, column_index
        ") %}
        {%- for rule, own in columns.rows | groupby(0) if rule not in left_out %}
    union all by name
    select
            {%- for _, name, type in own if name in common or not before_pools %}
                {%- if type in ('DOUBLE', 'FLOAT') %}
                    {{ exceptions.raise_compiler_error(rule ~ '.' ~ name ~ ' is a float; money must be exact') }}
                {%- endif %}
        "{{ name }}"{{ '::' ~ common[name] if name in common }} as "{{ name }}"{{ ',' if not loop.last }}
            {%- endfor %}
    from rules.{{ rule }}
        {%- endfor %}
    {%- endif %}
{% endmacro %}
