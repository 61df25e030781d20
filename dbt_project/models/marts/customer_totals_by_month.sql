select
    strftime(operating_day, '%Y-%m') as month,
    customer_id,
    sum(amount_usd) as amount_usd,
    sum(paid_usd) as paid_usd,
    sum(charged_usd) as charged_usd,
    bool_or(is_estimate) as is_estimate,
    count(*) as days_settled
from {{ ref('customer_totals_by_day') }}
group by all
