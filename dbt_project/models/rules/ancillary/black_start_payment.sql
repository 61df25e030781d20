-- MST 4.6.4 sends this to Rate Schedule 15.5, whose formula is assumed here.
with whole_days as (
    {{ ancillary_day_lines() }}
),

days as (
    select
        *,
        dayofyear(operating_day)::integer as day_of_year,
        dayofyear(make_date(year(operating_day), 12, 31))::integer as days_in_year,
        {{ part_of_year('annual_usd::decimal(38, 9)', 'day_of_year', 'days_in_year') }} as daily_usd
    from {{ source('raw', 'black_start') }}
    inner join whole_days using (operating_day)
    inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
    where {{ is_supplier() }}
)

select
    {{ line_keys() }},
    'BLACK_START' as charge_code,
    daily_usd as exact_amount,
    1 as divisor,
    -- black_start_day: A day's share of the annual amount, rounded so that the days add up to the year. [A]
    'black_start_day' as branch,
    annual_usd,
    day_of_year,
    days_in_year,
    daily_usd,
    source as black_start_source
from days
