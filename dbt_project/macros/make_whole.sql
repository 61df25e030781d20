{# MW × price, exactly, in dollars an hour. #}
{% macro hourly_value(mw, price) -%}
    (({{ mw }})::decimal(18, 6)::decimal(38, 6) * ({{ price }})::decimal(18, 6))::decimal(28, 12)
{%- endmacro %}

{# The bid for the row's ancillary `product`. `bid` is a row of `bid_hours`, as a struct. #}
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
    if(exact_shortfall is null and exclusion is null, null, if(payable = 1, exact_shortfall, 0))::decimal(38, 16)
        as exact_amount,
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
