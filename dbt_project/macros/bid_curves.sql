{# Reading a bid's curve. A model first selects `curve(bid)` for each hour; the other macros read those columns. #}

{# The most steps that any bid of this run has, asked once for each model. Curves are written out only that far. #}
{% macro most_steps() -%}
    {%- if execute is sameas true -%}
        {%- if 'most_steps' not in model -%}
            {%- set query -%}
                select max(case
                    {% for step in range(11, 1, -1) %}when step_{{ step }}_mw is not null then {{ step }} {% endfor %}
                end)
                from (from raw.day_ahead_bids union all by name from raw.real_time_bids)
            {%- endset -%}
            {%- do model.update(most_steps=run_query(query).rows[0][0] or 1) -%}
        {%- endif -%}
        {{- model.most_steps -}}
    {%- else -%}
        2
    {%- endif -%}
{%- endmacro %}

{# `bid` is a row of `bid_hours`, as a struct. Plain columns go through every interval faster than it does. #}
{% macro curve(bid) -%}
    {%- for name in (
        'first_mw', 'last_mw', 'min_gen_mw', 'min_gen_usd_per_hour', 'min_gen_divisor', 'min_gen_quotient',
        'min_gen_remainder'
    ) %}
    {{ bid }}.{{ name }} as {{ bid }}_{{ name }},
    {%- endfor %}
    {%- for step in range(1, most_steps() | int + 1) %}
        {%- for name in ('to_mw', 'price', 'intercept_usd') %}
    {{ bid }}.steps.{{ name }}_{{ step }} as {{ bid }}_{{ step }}_{{ name }}
            {{- ',' if not loop.last }}
        {%- endfor %}
        {{- ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}

{# The `price` or `intercept_usd` of the step on which `mw` lies. #}
{% macro of_step_at(bid, mw, name) -%}
    {%- for step in range(most_steps() | int, 1, -1) %}
    {{ 'case' if loop.first }} when {{ mw }} > {{ bid }}_{{ step - 1 }}_to_mw then {{ bid }}_{{ step }}_{{ name }}
    {{- ' else ' ~ bid ~ '_1_' ~ name ~ ' end' if loop.last }}
    {%- else %}
    {{ bid }}_1_{{ name }}
    {%- endfor %}
{%- endmacro %}

{# Where the last step ends whose price meets `condition`; null if none does. #}
{% macro end_of_steps_priced(bid, condition) -%}
    case
        {%- for step in range(most_steps() | int, 0, -1) %}
        when {{ bid }}_{{ step }}_price {{ condition }} then {{ bid }}_{{ step }}_to_mw
        {%- endfor %}
    end
{%- endmacro %}

{# The area under a bid's steps, from where they start to `mw`, in dollars an hour. Each step is a straight line
   of that area, worked out once an hour, so one product gives it. #}
{% macro area_to(bid, mw) -%}
    {%- set on_curve = 'least(greatest(' ~ mw ~ ', ' ~ bid ~ '_first_mw), ' ~ bid ~ '_last_mw)' -%}
    (
        {{ of_step_at(bid, mw, 'intercept_usd') }} + {{ hourly_value(on_curve, of_step_at(bid, mw, 'price')) }}
    )::decimal(28, 12)
{%- endmacro %}

{# Whether `bid` asks more than `other` does for any MW between zero and `mw` that both offer.
   Prices only rise, so the MW for which `other` asks less than a step does are the start of its curve. #}
{% macro is_dearer_below(bid, other, mw) -%}
    {%- for step in range(1, most_steps() | int + 1) %}
        {%- set cheaper_to = end_of_steps_priced(other, '< %s_%s_price' % (bid, step)) %}
    least({{ bid }}_{{ step }}_to_mw, coalesce({{ cheaper_to }}, {{ other }}_first_mw), {{ mw }})
    > greatest({{ bid }}_{{ 'first_mw' if loop.first else (step - 1) ~ '_to_mw' }}, {{ other }}_first_mw, 0)
        {{- ' or' if not loop.last }}
    {%- endfor %}
{%- endmacro %}

{# The Economic Operating Point: where the bid meets `price`. On a step at that very price, it is nearest `mw`. #}
{% macro economic_point(bid, price, mw) -%}
    least(
        greatest({{ mw }}, {{ bid }}_first_mw, {{ end_of_steps_priced(bid, '< ' ~ price) }}),
        coalesce({{ end_of_steps_priced(bid, '<= ' ~ price) }}, {{ bid }}_first_mw)
    )
{%- endmacro %}

{# The minimum generation bid in dollars an hour: all of it from `min_gen_mw` up, and in proportion below. #}
{% macro min_gen_cost(bid, mw) -%}
    case
        when {{ mw }} >= {{ bid }}_min_gen_mw and {{ mw }} > 0 then {{ bid }}_min_gen_usd_per_hour
        when {{ mw }} <= 0 then 0
        when {{ bid }}_min_gen_mw < 1000 then {{ in_proportion(bid, mw, 18, 'bigint') }}
        else {{ in_proportion(bid, mw, 38, 'hugeint') }}
    end::decimal(18, 6)
{%- endmacro %}

{# The bid divided by its MW, in whole millionths of each, once an hour. That keeps `in_proportion`'s products small. #}
{% macro min_gen_division(usd, mw) -%}
    {{ millionths(mw) }} as min_gen_divisor,
    {{ millionths(usd) }} // nullif(min_gen_divisor, 0) as min_gen_quotient,
    {{ millionths(usd) }} - min_gen_quotient * min_gen_divisor as min_gen_remainder
{%- endmacro %}

{% macro millionths(number) -%}
    (floor({{ number }})::bigint * 1000000 + (({{ number }} - floor({{ number }}))::decimal(7, 6) * 1000000)::bigint)
{%- endmacro %}

{# To six places, half away from zero. DuckDB divides a bigint fifty times as fast as a hugeint. #}
{% macro in_proportion(bid, mw, digits, integer) -%}
    {%- set part = '((%s)::decimal(%s, 6) * 1000000::decimal(7, 0))::%s' % (mw, digits, integer) -%}
    {%- set remainder = bid ~ '_min_gen_remainder' -%}
    (
        {{ part }} * {{ bid }}_min_gen_quotient
        + ({{ part }} * 2 * {{ remainder }} // {{ bid }}_min_gen_divisor + sign({{ remainder }})) // 2
    )::decimal(18, 0) * 0.000001
{%- endmacro %}

{# The whole bid cost of an output, in dollars an hour. #}
{% macro cost_at(bid, mw) -%}
    ({{ area_to(bid, mw) }} + {{ min_gen_cost(bid, mw) }})
{%- endmacro %}
