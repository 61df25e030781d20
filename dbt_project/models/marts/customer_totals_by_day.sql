select
    operating_day,
    customer_id,
    sum(amount_usd) as amount_usd,
    sum(case when amount_usd > 0 then amount_usd else 0 end) as paid_usd,
    sum(case when amount_usd < 0 then amount_usd else 0 end) as charged_usd,
    bool_or(is_estimate) as is_estimate
from {{ ref('lines_by_hour') }}
group by all
