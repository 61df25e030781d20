{# What a bid asks for an output. Its curve is a column of bid_hours. The unit of docs/make-whole.md has min_gen_mw 40
   and min_gen_usd_per_hour 1200, and these steps, of the eleven that a bid may have:

       n    mw_n    price_n    cost_n
       0      40                    0    where the curve starts
       1      60         30       600    where step 1 ends, its price, and the cost of the steps so far
       2     105         45      2625    the last, so also last_mw and last_cost

   The manual's B(a, b) is bid_cost at b, less bid_cost at a. Every argument here is the name of a column. #}

{# Curves are written out only as far as the run's longest. #}
{% macro most_steps() -%}
    {%- if execute is not sameas true -%}
        2
    {%- else -%}
        {%- set query -%}
            select max(case
                {% for n in range(11, 1, -1) %}when step_{{ n }}_mw is not null then {{ n }} {% endfor %}
            end)
            from (from raw.day_ahead_bids union all by name from raw.real_time_bids)
        {%- endset -%}
        {{- model.get('most_steps') or model.setdefault('most_steps', run_query(query).rows[0][0] or 1) -}}
    {%- endif -%}
{%- endmacro %}

{# A model selects this once, for the macros below to read: rt_bid.curve.mw_1 as rt_bid_mw_1, and so on. #}
{% macro curve_columns(bid) -%}
    {%- for name in ('min_gen_mw', 'min_gen_usd_per_hour', 'last_mw', 'last_cost', 'mw_0', 'cost_0') %}
    {{ bid }}.curve.{{ name }} as {{ bid }}_{{ name }},
    {%- endfor %}
    {%- for n in range(1, most_steps() | int + 1) %}
    {{ bid }}.curve.mw_{{ n }} as {{ bid }}_mw_{{ n }},
    {{ bid }}.curve.price_{{ n }} as {{ bid }}_price_{{ n }},
    {{ bid }}.curve.cost_{{ n }} as {{ bid }}_cost_{{ n }}{{ ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}

{# The whole bid for an hour at `mw`. #}
{% macro bid_cost(bid, mw) -%}
    ({{ energy_bid_cost(bid, mw) }} + {{ min_gen_cost(bid, mw) }})
{%- endmacro %}

{# The steps' cost up to `mw`. For 80 MW it is 600 + (80 - 60) × 45. Nothing is added beyond the end of the curve. #}
{% macro energy_bid_cost(bid, mw) -%}
    case
        when {{ mw }} <= {{ bid }}_mw_0 then 0
        when {{ mw }} >= {{ bid }}_last_mw then {{ bid }}_last_cost
        {%- for n in range(1, most_steps() | int + 1) %}
        when {{ mw }} <= {{ bid }}_mw_{{ n }}
            then {{ bid }}_cost_{{ n - 1 }}
            + hourly_value({{ mw }} - {{ bid }}_mw_{{ n - 1 }}, {{ bid }}_price_{{ n }})
        {%- endfor %}
    end::decimal(28, 12)
{%- endmacro %}

{# The minimum generation bid: all of it from min_gen_mw up, and in proportion below. #}
{% macro min_gen_cost(bid, mw) -%}
    prorated({{ bid }}_min_gen_usd_per_hour, {{ mw }}, {{ bid }}_min_gen_mw)
{%- endmacro %}

{# How far the curve offers MW for less than `price`: to the start of the first step that is no cheaper, or blank. #}
{% macro mw_bid_below(bid, price, or_equal=false) -%}
    case
        {%- for n in range(1, most_steps() | int + 1) %}
        when ({{ bid }}_price_{{ n }} {{ '<=' if or_equal else '<' }} {{ price }}) is not true
            then {{ bid }}_mw_{{ n - 1 }}
        {%- endfor %}
        else {{ bid }}_last_mw
    end
{%- endmacro %}

{# EOP, where the bid meets `price`. On a step at that very price, it is the point nearest `base_point_mw`. #}
{% macro economic_operating_point(bid, price, base_point_mw) -%}
    least(
        greatest({{ base_point_mw }}, {{ mw_bid_below(bid, price) }}),
        {{ mw_bid_below(bid, price, or_equal=true) }}
    )
{%- endmacro %}

{# Whether `bid` asks more than `other` for any MW between zero and `mw` that both offer. It does if one of its steps
   overlaps the MW that `other` offers for less. #}
{% macro is_dearer_below(bid, other, mw) -%}
    {%- for n in range(1, most_steps() | int + 1) %}
    least({{ bid }}_mw_{{ n }}, {{ mw_bid_below(other, bid ~ '_price_' ~ n) }}, {{ mw }})
    > greatest({{ bid }}_mw_{{ n - 1 }}, {{ other }}_mw_0, 0){{ ' or' if not loop.last }}
    {%- endfor %}
{%- endmacro %}
