{% macro is_demand_side() -%}
    kind in ('load', 'demand_reduction', 'special_case')
{%- endmacro %}

{# A row of `commitments` as a guarantee sees it. Whose reliability it served matters only to the pools. #}
{% macro as_guaranteed(commitment) -%}
    if({{ commitment }} in ('local_reliability', 'storm_watch'), 'reliability', {{ commitment }})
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

{# Shares `available` among rows that each want `wanted`, earliest first, over the window `the_run`. #}
{% macro earliest_first(available, wanted) -%}
    least(
        {{ wanted }},
        greatest({{ available }} + {{ wanted }} - sum({{ wanted }}) over (the_run order by hour_beginning), 0)
    )::integer
{%- endmacro %}
