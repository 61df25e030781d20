-- One row for each day, customer, resource, charge and sub-account. A monthly line of a customer that held the
-- resource earlier in the month takes the sub-accounts of the last day on which it did.
with billed as (
    select distinct operating_day, customer_id, resource_id, charge_code from {{ ref('lines_by_hour') }}
),

last_held as (
    select operating_day, customer_id, resource_id, max(held_day) as held_day
    from {{ ref('month_holders') }}
    group by operating_day, customer_id, resource_id
),

allocations as (
    select operating_day, operating_day as share_day, resource_id, charge_code as split_code, account_id, share
    from {{ source('raw', 'allocations') }}
    union all
    select operating_day, held_day as share_day, resource_id, charge_code as split_code, account_id, share
    from {{ source('raw', 'month_allocations') }}
    where held_day < operating_day
),

dated as (
    select billed.*, if(market = 'monthly', coalesce(held_day, operating_day), operating_day) as share_day
    from billed
    inner join {{ ref('charge_codes') }} using (charge_code)
    left join last_held using (operating_day, customer_id, resource_id)
)

select operating_day, customer_id, resource_id, charge_code, account_id, share
from dated
inner join allocations using (operating_day, share_day, resource_id)
where split_code is null or upper(split_code) = charge_code
qualify
    rank() over (partition by operating_day, customer_id, resource_id, charge_code order by split_code is null) = 1
