select
    operating_day,
    customer_id,
    sum(amount_usd) as amount_usd,
    sum(greatest(amount_usd, 0)) as paid_usd,
    sum(least(amount_usd, 0)) as charged_usd,
    bool_or(is_estimate) as is_estimate
from {{ ref('lines_by_hour') }}
group by all
