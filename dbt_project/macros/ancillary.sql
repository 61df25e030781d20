{# A table with a column for each product, as one row for each product. Blanks are kept. #}
{% macro by_product(table, suffix, value) -%}
    {%- for product in ('spinning', 'non_synchronized', 'thirty_minute', 'regulation') %}
    {{ 'union all' if not loop.first }}
    select *, '{{ product }}' as product, {{ product }}_{{ suffix }} as {{ value }} from {{ table }}
    {%- endfor %}
{%- endmacro %}

{# The part of a charge code that names the product. #}
{% macro product_code() -%}
    if(product = 'regulation', 'REGULATION_CAPACITY', upper(product) || '_RESERVE')
{%- endmacro %}
