{# A `bid` here is a row of `bid_hours`, as a struct. #}

{# MW × price, exactly, in dollars an hour. #}
{% macro hourly_value(mw, price) -%}
    (({{ mw }})::decimal(18, 6)::decimal(38, 6) * ({{ price }})::decimal(18, 6))::decimal(28, 12)
{%- endmacro %}

{# The area under a bid's steps, from where they start to `mw`, in dollars an hour. Each step is a straight line
   of that area, worked out once an hour, so one product gives it. #}
{% macro area_to(bid, mw) -%}
    {%- set on_curve = 'least(greatest(' ~ mw ~ ', ' ~ bid ~ '.first_mw), ' ~ bid ~ '.last_mw)' -%}
    {%- set step = bid ~ '.steps[1 + len([1 for step in ' ~ bid ~ '.steps[:-2] if step.to_mw < ' ~ mw ~ '])]' -%}
    ({{ step }}.intercept_usd + {{ hourly_value(on_curve, step ~ '.price') }})::decimal(28, 12)
{%- endmacro %}

{# The Economic Operating Point: where the bid meets `price`. On a step at that very price, it is nearest `mw`. #}
{% macro economic_point(bid, price, mw) -%}
    least(
        greatest(
            {{ mw }}, {{ bid }}.first_mw, [step.to_mw for step in {{ bid }}.steps if step.price < {{ price }}][-1]
        ),
        coalesce([step.to_mw for step in {{ bid }}.steps if step.price <= {{ price }}][-1], {{ bid }}.first_mw)
    )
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

{# The whole bid cost of an output, in dollars an hour. #}
{% macro cost_at(bid, mw) -%}
    ({{ area_to(bid, mw) }} + {{ min_gen_cost(bid, mw) }})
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
    kind in ('load', 'demand_reduction', 'special_case')
{%- endmacro %}

{# Who committed a unit in an interval, for a row joined to its hour and to `real_time_commitments`. #}
{% macro who_committed() -%}
    case
        when stated_in_real_time is not null then stated_in_real_time
        when {{ during('reliability_dispatch') }} then 'reliability'
        when {{ during('out_of_merit', 'out_of_merit_withdrawal') }} then 'iso'
        when stated_commitment is not null then stated_commitment
        else if(rt_bid_mode like 'self%', 'self', 'iso')
    end
{%- endmacro %}

{# Who and when, for a row of a guarantee that is determined by the day and billed in its first hour. #}
{% macro daily_line_keys() -%}
    operating_day, first_hour as hour_beginning, interval_start, interval_end, seconds, customer_id, resource_id
{%- endmacro %}

{# Whether a row enters its period's sum. It has `exact_shortfall` (dollars × divisor) and an `exclusion`, null if it
   is eligible. An exclusion takes away a loss and never a gain, or losing eligibility could raise a payment. #}
{% macro counts() -%}
    (exclusion is null or coalesce(exact_shortfall < 0, false))
{%- endmacro %}

{# The floor at zero. Rows that count keep their shortfalls, of either sign, if the period's `total` is above zero.
   Otherwise `payable` is 0 and so is every amount. #}
{% macro floored(total, is_counted, paid_branch, unpaid_branch, divisor=3600) -%}
    ({{ is_counted }} and {{ total }} > 0)::integer as payable,
    if(exact_shortfall is null and exclusion is null, null, if(payable = 1, exact_shortfall, 0)) as exact_amount,
    {{ divisor }} as divisor,
    coalesce(exclusion, if({{ total }} > 0, {{ paid_branch }}, {{ unpaid_branch }})) as branch
{%- endmacro %}

{# The same with the sum as a window, for rules that have few rows. #}
{% macro guarantee(period, paid_branch, unpaid_branch, divisor=3600) -%}
    {%- set total -%}
        sum(if({{ counts() }}, exact_shortfall, 0)) over (partition by operating_day, resource_id, {{ period }})
    {%- endset -%}
    divide_to_6_places({{ total }}, {{ divisor }}) as period_shortfall_usd,
    {{ floored(total, counts(), paid_branch, unpaid_branch, divisor) }}
{%- endmacro %}

{# Shares `available` among rows that each want `wanted`, earliest first, over the window `the_run`. #}
{% macro earliest_first(available, wanted) -%}
    least(
        {{ wanted }},
        greatest({{ available }} + {{ wanted }} - sum({{ wanted }}) over (the_run order by hour_beginning), 0)
    )::integer
{%- endmacro %}
