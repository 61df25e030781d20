{# Whether any day of this run registers an `iso`. #}
{% macro is_whole_market() -%}
    {{- run_query("select exists (from raw.resources where kind = 'iso')").rows[0][0] or '' -}}
{%- endmacro %}

{# -cost × MW-seconds / 3600 / MWh. It is cut, not rounded, at 8 decimals, so it rounds to the exact share's cent. #}
{% macro share_of_pool(cost_usd, mw_seconds, total_mwh) -%}
    -sign({{ cost_usd }}) * (
        (abs({{ cost_usd }})::decimal(38, 6) * 1000000)::hugeint
        * ({{ mw_seconds }}::decimal(38, 4) * 10000)::hugeint * 10000
        // (({{ total_mwh }}::decimal(38, 6) * 1000000)::hugeint * 3600)
    )::decimal(28, 0) * 0.00000001
{%- endmacro %}

{# Over a group of rows: the first of their sources, and how many more were read with it. #}
{% macro first_source(source) -%}
    if(
        min({{ source }}) = max({{ source }}),
        min({{ source }}),
        min({{ source }}) // 1000 * 1000 + least(count({{ source }}) - 1, 999)
    )::bigint
{%- endmacro %}

{# The prices at both ends of a path, from the tables `sink` and `origin`. `market` is 'da' or 'rt'. #}
{% macro path_ends(market) -%}
    {%- for side in ('sink', 'origin') %}
    {{ side }}.{{ market }}_lbmp_usd_per_mwh as {{ side }}_usd_per_mwh,
    {{ side }}.{{ market }}_losses_usd_per_mwh as {{ side }}_losses_usd_per_mwh,
    {{ side }}.{{ market }}_congestion_usd_per_mwh as {{ side }}_congestion_usd_per_mwh,
    {{ side }}.{{ market }}_price_source as {{ side }}_price_source{{ ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}

{# One account's `billionths` of a line's `amount`, to so many `places`. The last units go to the largest
   remainders, and among equals by the account's name, so that the parts add up. #}
{% macro largest_remainder(amount, places) -%}
    {%- set line = 'partition by operating_day, hour_beginning, customer_id, resource_id, charge_code' -%}
    {%- set units = '(abs(' ~ amount ~ ')::decimal(38, ' ~ places ~ ') * ' ~ 10 ** places ~ ')::hugeint' -%}
    (
        sign({{ amount }}) * (
            {{ units }} * billionths // 1000000000 + (
                row_number() over ({{ line }} order by {{ units }} * billionths % 1000000000 desc, account_id)
                <= sum({{ units }} * billionths % 1000000000) over ({{ line }}) // 1000000000
            )::integer
        )::decimal(28, 0) * 0.{{ '0' * (places - 1) }}1
    )::decimal(18, {{ places }})
{%- endmacro %}
