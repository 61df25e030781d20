-- One row for each supplier of voltage support and day, with the revenue that its guarantees net (MST 4.6.6.1 and
-- 4.6.6.3). Assumption: that is the day's even share of the month's twelfth.
with terms as (
    select
        *,
        month(operating_day)::integer as month_of_year,
        tested_mvar::decimal(38, 9) * rate_usd_per_mvar_year as exact_annual_usd
    from {{ source('raw', 'voltage_support') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where nets_voltage_support
)

select
    operating_day,
    resource_id,
    divide_to_6_places({{ part_of_year('exact_annual_usd', 'month_of_year', 12) }}, day(last_day(operating_day)))
        as voltage_support_usd,
    source as voltage_support_source
from terms
