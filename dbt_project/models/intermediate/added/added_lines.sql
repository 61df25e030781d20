with every_rule as (
    {{ union_of_added_rules() }}
)

select
    operating_day,
    rule,
    hour_beginning,
    customer_id,
    resource_id,
    charge_code,
    counterparty,
    min(description) as description,
    min(seconds_between(interval_start, interval_end)) as seconds,
    bool_and(has_amount and coalesce(divisor > 0, false)) and min(divisor) = max(divisor) as is_whole
from every_rule
group by operating_day, rule, hour_beginning, customer_id, resource_id, charge_code, counterparty
