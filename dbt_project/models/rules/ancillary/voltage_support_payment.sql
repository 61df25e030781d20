-- MST 4.6.2 sends this to Rate Schedule 15.2, whose formula is assumed here.
with terms as (
    select
        holders.operating_day,
        customer_id,
        holders.resource_id,
        tested_mvar,
        rate_usd_per_mvar_year,
        count(*)::integer as days_in_service,
        min(source) as voltage_support_source
    from {{ source('raw', 'voltage_support') }} as given
    inner join {{ ref('month_holders') }} as holders
        on given.operating_day = holders.held_day and given.resource_id = holders.resource_id
    where {{ is_supplier() }}
    group by all
),

whole_days as (
    {{ ancillary_day_lines() }}
),

months as (
    select
        *,
        month(operating_day)::integer as month_of_year,
        day(operating_day)::integer as days_in_month,
        tested_mvar::decimal(38, 9) * rate_usd_per_mvar_year as exact_annual_usd,
        {{ part_of_year('exact_annual_usd', 'month_of_year', 12) }} as twelfth_usd
    from terms
    inner join whole_days using (operating_day)
)

select
    {{ line_keys() }},
    'VOLTAGE_SUPPORT' as charge_code,
    twelfth_usd::decimal(38, 2) * days_in_service as exact_amount,
    days_in_month as divisor,
    case
        -- voltage_whole_month: A twelfth of rate × MVAr, rounded so that the twelve add up to the year. [A]
        when days_in_service = days_in_month then 'voltage_whole_month'
        -- voltage_part_month: It was held on these terms for part of the month, and gets its twelfth by days. [A]
        else 'voltage_part_month'
    end as branch,
    tested_mvar,
    rate_usd_per_mvar_year,
    month_of_year,
    twelfth_usd,
    days_in_service,
    days_in_month,
    voltage_support_source
from months
