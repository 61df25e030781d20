{# A `bid` here is a row of `bid_hours`, as a struct. #}

{# MW × price, exactly, in dollars an hour. #}
{% macro hourly_value(mw, price) -%}
    (({{ mw }})::decimal(18, 6)::decimal(38, 6) * ({{ price }})::decimal(18, 6))::decimal(28, 12)
{%- endmacro %}

{# The area under a bid's steps in dollars an hour, negative where `to_mw` is the lower. #}
{% macro area_under(bid, from_mw, to_mw) -%}
    list_sum([
        {{ hourly_value(within_step(to_mw) ~ ' - ' ~ within_step(from_mw), 'step.price') }} for step in {{ bid }}.steps
    ])::decimal(28, 12)
{%- endmacro %}

{% macro within_step(mw) -%}
    least(greatest({{ mw }}, step.from_mw), step.to_mw)
{%- endmacro %}

{# The minimum generation bid in dollars an hour: all of it from `min_gen_mw` up, and in proportion below. #}
{% macro min_gen_cost(bid, mw) -%}
    case
        when {{ mw }} <= 0 then 0
        when {{ mw }} >= {{ bid }}.min_gen_mw then {{ bid }}.min_gen_usd_per_hour
        else divide_to_6_places(
            {{ hourly_value(mw, bid ~ '.min_gen_usd_per_hour') }}::decimal(38, 12) * 1000000,
            {{ bid }}.min_gen_mw::decimal(38, 6) * 1000000
        )
    end::decimal(18, 6)
{%- endmacro %}

{# The whole bid cost of moving between two outputs, in dollars an hour. #}
{% macro cost_of_moving(bid, from_mw, to_mw) -%}
    ({{ area_under(bid, from_mw, to_mw) }} + {{ min_gen_cost(bid, to_mw) }} - {{ min_gen_cost(bid, from_mw) }})
{%- endmacro %}

{# The bid for the row's ancillary `product`. #}
{% macro availability_bid(bid) -%}
    case product
        when 'spinning' then {{ bid }}.spinning_usd_per_mwh
        when 'non_synchronized' then {{ bid }}.non_synchronized_usd_per_mwh
        when 'thirty_minute' then {{ bid }}.thirty_minute_usd_per_mwh
        else {{ bid }}.regulation_usd_per_mwh
    end
{%- endmacro %}

{% macro is_demand_side() -%}
    kind in ('load', 'demand_reduction')
{%- endmacro %}

{# Who and when, for a row of a guarantee that is determined by the day and billed in its first hour. #}
{% macro daily_line_keys() -%}
    operating_day, first_hour as hour_beginning, interval_start, interval_end, seconds, customer_id, resource_id
{%- endmacro %}

{# The floor at zero. Each row has `exact_shortfall` (dollars × divisor) and an `exclusion`, null if it is eligible.
   Eligible rows keep their shortfalls, of either sign, if these add up to more than zero over the period.
   Otherwise `payable` is 0 and so is every amount. #}
{% macro guarantee(period, paid_branch, unpaid_branch, divisor=3600) -%}
    {%- set total -%}
        sum(if(exclusion is null, exact_shortfall, 0)) over (partition by operating_day, resource_id, {{ period }})
    {%- endset -%}
    divide_to_6_places({{ total }}, {{ divisor }}) as period_shortfall_usd,
    (exclusion is null and {{ total }} > 0)::integer as payable,
    if(exclusion is null, exact_shortfall * ({{ total }} > 0)::integer, 0) as exact_amount,
    {{ divisor }} as divisor,
    coalesce(exclusion, if({{ total }} > 0, {{ paid_branch }}, {{ unpaid_branch }})) as branch
{%- endmacro %}
