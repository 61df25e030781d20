{# Every rule's lines, SQL and Python alike. A column beyond the common ones is a determinant of its rule.
   The two books' rules lie in different schemas, so that no line of the own book can reach the ISO's.
   `before_pools` is what fills a whole market's pools: no determinants, and not the rules that share them out. #}
{% macro union_of_rules(before_pools=false, book='iso') %}
    {%- set left_out = ['pool_shares', 'iso_books'] if before_pools else [] %}
    {%- set schema = 'rules' if book == 'iso' else 'own_rules' %}
    {{- depends_on_added_rules(book) }}
    {%- for rule in sql_rules() if book == 'iso' and rule not in left_out %}
    -- depends_on: {{ ref(rule) }}
    {%- endfor %}
    {%- for rule in python_rules() if book == 'iso' %}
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
    {%- do common.update({'counterparty': 'varchar'} if book == 'own' else {}) %}
    select {% for name, type in common.items() %}null::{{ type }} as "{{ name }}"{{ ', ' if not loop.last }}{% endfor %}
    where false
    {%- if execute is sameas true and (not before_pools or is_whole_market()) %}
        {#- A run builds only the rules that its inputs need, and one that gave no lines adds no columns. #}
        {%- set columns = run_query("
            select table_name, column_name, data_type from duckdb_columns()
            where schema_name = '" ~ schema ~ "'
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
    from {{ schema }}.{{ rule }}
        {%- endfor %}
    {%- endif %}
{% endmacro %}

{% macro depends_on_added_rules(book=none) %}
    {%- for rule, (its_book, is_python) in added_rules().items() if book in (none, its_book) %}
    -- depends_on: {{ source('python' if its_book == 'iso' else 'own_python', rule) if is_python else ref(rule) }}
    {%- endfor %}
{% endmacro %}

{# The lines of the extensions' rules that this run has built, each with its rule's name. #}
{% macro union_of_added_rules() %}
    {{- depends_on_added_rules() }}
    {%- set wanted = {
        'operating_day': 'date', 'hour_beginning': 'timestamptz', 'interval_start': 'timestamptz',
        'interval_end': 'timestamptz', 'customer_id': 'varchar', 'resource_id': 'varchar', 'charge_code': 'varchar',
        'counterparty': 'varchar', 'divisor': 'integer', 'description': 'varchar'
    } %}
    select
        null::varchar as rule, null::boolean as has_amount,
        {% for name, type in wanted.items() %}null::{{ type }} as {{ name }}{{ ', ' if not loop.last }}{% endfor %}
    where false
    {%- if execute is sameas true %}
        {%- set built = run_query("
            select table_name, schema_name, column_name from duckdb_columns()
            where schema_name in ('rules', 'own_rules') order by table_name
        ") %}
        {%- for rule, own in built.rows | groupby(0) if rule in added_rules() %}
            {%- set names = own | map(attribute=2) | list %}
    union all by name
    select
        '{{ rule }}' as rule, {{ 'exact_amount is not null' if 'exact_amount' in names else 'false' }} as has_amount
            {%- for name in names if name in wanted %}, {{ name }}::{{ wanted[name] }} as {{ name }}{% endfor %}
    from {{ own[0][1] }}.{{ rule }}
        {%- endfor %}
    {%- endif %}
{% endmacro %}
