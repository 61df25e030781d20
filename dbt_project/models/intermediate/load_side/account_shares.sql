-- One row for each day, customer, resource, charge and sub-account. Only the lines of a resource's own customer are
-- split. A monthly line of one that held it earlier in the month takes the sub-accounts of its last day with it.
with billed as (
    select distinct operating_day, customer_id, resource_id, charge_code from {{ ref('lines_by_hour') }}
),

last_held as (
    select operating_day, customer_id, resource_id, max(held_day) as held_day
    from {{ ref('month_holders') }}
    group by operating_day, customer_id, resource_id
),

holders as (
    select operating_day, customer_id, resource_id, true as holds_it from {{ ref('stg_resources') }}
),

monthly_charges as (
    select charge_code, true as is_monthly from {{ ref('charge_codes') }}
    where market = 'monthly'
    union all
    select pool as charge_code, true as is_monthly from {{ ref('pools') }}
    where monthly_charge is not null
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
    select billed.*, case when holds_it then operating_day when is_monthly then held_day end as share_day
    from billed
    left join monthly_charges using (charge_code)
    left join holders using (operating_day, customer_id, resource_id)
    left join last_held using (operating_day, customer_id, resource_id)
)

select operating_day, customer_id, resource_id, charge_code, account_id, share
from dated
inner join allocations using (operating_day, share_day, resource_id)
where split_code is null or upper(split_code) = charge_code
qualify
    rank() over (partition by operating_day, customer_id, resource_id, charge_code order by split_code is null) = 1
