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

{# The lookback_days that der_loads declares. #}
{% macro baseline_lookback_days() -%}
    22
{%- endmacro %}

{# NERC's six holidays. One that falls on a Sunday is kept on the Monday. #}
{% macro is_nerc_holiday(day) -%}
    (
        strftime({{ day }}, '%m-%d') in ('01-01', '07-04', '12-25')
        or (isodow({{ day }}) = 1 and strftime({{ day }}, '%m-%d') in ('01-02', '07-05', '12-26'))
        or (isodow({{ day }}) = 1 and strftime({{ day }}, '%m-%d') between '05-25' and '05-31')
        or (isodow({{ day }}) = 1 and strftime({{ day }}, '%m-%d') between '09-01' and '09-07')
        or (isodow({{ day }}) = 4 and strftime({{ day }}, '%m-%d') between '11-22' and '11-28')
    )
{%- endmacro %}

{# A table's spans, once for each hour that they touch, so that a join to them by time has a key. #}
{% macro by_hour_number(spans) -%}
    select
        * exclude (operating_day),
        unnest(range(epoch_ms(starts_at) // 3600000, (epoch_ms(ends_at) - 1) // 3600000 + 1)) as hour_number
    from {{ spans }}
{%- endmacro %}
