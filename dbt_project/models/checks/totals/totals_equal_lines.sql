with lines as (
    select operating_day, customer_id, sum(amount_usd) as hourly_usd
    from {{ ref('lines_by_hour') }}
    group by all
),

days as (
    select operating_day, customer_id, sum(amount_usd) as daily_usd
    from {{ ref('lines_by_day') }}
    group by all
),

totals as (
    select operating_day, customer_id, sum(amount_usd) as total_usd
    from {{ ref('customer_totals_by_day') }}
    group by all
),

months as (
    select month, customer_id, sum(amount_usd) as month_usd
    from {{ ref('customer_totals_by_month') }}
    group by all
),

compared as (
    select
        *,
        strftime(operating_day, '%Y-%m') as month,
        sum(hourly_usd) over (partition by strftime(operating_day, '%Y-%m'), customer_id) as hourly_in_month_usd
    from lines
    full join days using (operating_day, customer_id)
    full join totals using (operating_day, customer_id)
)

select
    operating_day,
    'error' as severity,
    customer_id || '''s totals differ from the sum of its lines. This is a fault in nysettle; please report it.'
        as message
from compared
left join months using (month, customer_id)
where
    hourly_usd is distinct from daily_usd
    or hourly_usd is distinct from total_usd
    or hourly_in_month_usd is distinct from month_usd
