{# Who and when, for a rule with a row for each hour. #}
{% macro hour_keys() -%}
    operating_day, hour_beginning, hour_beginning as interval_start, hour_beginning + to_hours(1) as interval_end,
    3600 as seconds, customer_id, resource_id
{%- endmacro %}

{# What every row of `contract_hours` shows on its line. `signed_size` is the swap's MW or the share, negative for
   the buyer. The index is the hour's mean, weighted by the MWh; the amount is from the unrounded sum. #}
{% macro contract_determinants() -%}
    charge_code,
    counterparty,
    divide_to_6_places(signed_size::decimal(38, 9) * volume_seconds, 3600) as quantity_mw,
    strike_usd_per_mwh,
    divide_to_6_places(index_product * 10000, volume_seconds * 10000) as index_usd_per_mwh,
    floor_usd_per_mwh,
    share,
    ptid as index_ptid,
    is_estimate,
    contract_source,
    index_price_source,
    meter_source,
    revenue_meter_source
{%- endmacro %}

{# The lines of `charges` and `manual_lines` that are in one book. #}
{% macro entered_lines_of(book) -%}
    select * exclude (book{{ ', counterparty' if book == 'iso' }})
    from {{ ref('entered_lines') }}
    where book = '{{ book }}'
{%- endmacro %}

{# Whether a line would reach a billion dollars. The exact product could overflow, so this alone is a float. #}
{% macro is_too_large(size, product_seconds) -%}
    coalesce(abs(({{ size }})::double * ({{ product_seconds }})::double) >= 3600 * 1e9, false)
{%- endmacro %}

{% macro too_large(code, resource) -%}
    {{ code }} || ' would be a billion dollars or more on one line, for ' || {{ resource }} || '. Check its units.'
{%- endmacro %}
