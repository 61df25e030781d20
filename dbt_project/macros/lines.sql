{# Who and when. A rule whose input has these columns starts its select with this. #}
{% macro line_keys() -%}
    operating_day, hour_beginning, interval_start, interval_end, seconds, customer_id, resource_id
{%- endmacro %}

{# MW × price × seconds, with no digit lost. Over a divisor of 3600 it is dollars. #}
{% macro exact_product(mw, price) -%}
    ({{ mw }})::decimal(18, 8)::decimal(38, 8) * seconds * ({{ price }})::decimal(18, 8)
{%- endmacro %}

{# MW × any price × hours. `mw` has the sign of the amount: positive is paid to the customer. #}
{% macro at_price(mw, price) -%}
    ({{ mw }})::decimal(18, 8) as quantity_mw,
    ({{ price }})::decimal(18, 6) as price_usd_per_mwh,
    {{ exact_product(mw, price) }} as exact_amount,
    3600 as divisor
{%- endmacro %}

{# MW × LBMP × hours, with its loss and congestion parts. `market` is 'da' or 'rt'. #}
{% macro at_lbmp(mw, market) -%}
    {{ at_price(mw, market ~ '_lbmp_usd_per_mwh') }},
    {{ exact_product(mw, market ~ '_losses_usd_per_mwh') }} as exact_losses,
    {{ exact_product(mw, market ~ '_congestion_usd_per_mwh') }} as exact_congestion,
    {{ market }}_price_source
{%- endmacro %}

{# MW × the hour's unrounded real-time price × hours, for a row joined to `hourly_prices`. #}
{% macro at_hourly_lbmp(mw) -%}
    ({{ mw }})::decimal(18, 8) as quantity_mw,
    divide_to_6_places(lbmp_seconds, 3600) as price_usd_per_mwh,
    {{ exact_product(mw, 'lbmp_seconds') }} as exact_amount,
    {{ exact_product(mw, 'losses_seconds') }} as exact_losses,
    {{ exact_product(mw, 'congestion_seconds') }} as exact_congestion,
    3600 * 3600 as divisor,
    hourly_price_source
{%- endmacro %}

{# The determinants of every line that rests on a meter. #}
{% macro meter_determinants() -%}
    actual_mw, telemetry_mw, is_estimate, meter_source, revenue_meter_source
{%- endmacro %}
