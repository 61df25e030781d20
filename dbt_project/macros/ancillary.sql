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

{% macro may_provide_ancillary() -%}
    ({{ is_supplier() }} or {{ is_demand_side() }})
{%- endmacro %}

{# The days with both of NYISO's ancillary price files, on which persistent deviations are assessed. #}
{% macro days_with_ancillary_prices() -%}
    select operating_day from {{ source('raw', 'day_ahead_ancillary_prices') }}
    intersect
    select operating_day from {{ source('raw', 'real_time_ancillary_prices') }}
{%- endmacro %}

{# Part `position` of `parts`: the step in the rounded running total, so that the parts add up to the year. #}
{% macro part_of_year(annual_usd, position, parts) -%}
    (
        divide_to_cents({{ annual_usd }} * {{ position }}::integer, {{ parts }})
        - divide_to_cents({{ annual_usd }} * ({{ position }} - 1)::integer, {{ parts }})
    )::decimal(18, 2)
{%- endmacro %}

{# For a resource whose ancillary price is missing: why, and what to do. `stem` is SQL for damasp or rtasp. #}
{% macro ancillary_price_advice(stem) -%}
    case
        when zone is null then 'Ancillary prices go by zone: fill in its zone in resources.'
        when zone not similar to '[A-K]' then 'NYISO publishes none for ' || zone || ', only for zones A to K.'
        else 'Add NYISO''s whole ' || strftime(operating_day, '%Y%m%d') || {{ stem }} || '.csv, with zone '
            || zone || '.'
    end
{%- endmacro %}

{# The times of a line that is billed once for a day. #}
{% macro ancillary_day_lines() -%}
    select
        operating_day,
        min(hours.hour_beginning) as hour_beginning,
        min(hours.hour_beginning) as interval_start,
        max(hour_end) as interval_end,
        (3600 * count(*))::integer as seconds
    from {{ source('raw', 'hours') }} as hours
    group by operating_day
{%- endmacro %}
