{# Each month's last day in this run, with the hour in which its monthly charges are billed. #}
{% macro month_ends() -%}
    select
        operating_day,
        day_start as hour_beginning,
        date_trunc('month', operating_day)::date as first_day,
        timezone('America/New_York', date_trunc('month', operating_day)::timestamp) as month_start,
        day_end as month_end
    from {{ source('raw', 'days') }}
    inner join {{ source('raw', 'calendar') }} using (operating_day)
    where operating_day = last_day(operating_day) and is_settled
{%- endmacro %}

{# The `lookback_days` of der_loads in assets/tariff/datasets/net_benefits.py. #}
{% macro baseline_lookback_days() -%}
    22
{%- endmacro %}
