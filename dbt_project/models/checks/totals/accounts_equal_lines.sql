with accounts as (
    select
        operating_day, hour_beginning, customer_id, resource_id, charge_code, sum(share) as shares,
        sum(amount_usd) as split_usd
    from {{ ref('lines_by_account') }}
    group by all
)

select
    operating_day,
    'error' as severity,
    resource_id || '''s sub-accounts do not add up to its ' || min(charge_code)
    || '. Make its allocations add up to 1 on every day of the month.' as message
from accounts
inner join {{ ref('lines_by_hour') }} using (operating_day, hour_beginning, customer_id, resource_id, charge_code)
where shares <> 1 or split_usd <> amount_usd
group by operating_day, resource_id
