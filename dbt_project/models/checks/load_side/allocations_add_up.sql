with allocations as (
    select * replace (upper(charge_code) as charge_code) from {{ source('raw', 'allocations') }}
)

select
    operating_day,
    'error' as severity,
    min(source) as source,
    'share' as column_name,
    'the shares of ' || resource_id || coalesce('''s ' || charge_code, '') || ' add up to '
    || {{ plain('sum(share)') }} || '. Make them add up to exactly 1.' as message
from allocations
group by operating_day, resource_id, charge_code
having sum(share) <> 1
union all
select
    operating_day,
    'error' as severity,
    min(source) as source,
    'charge_code' as column_name,
    'there is no charge code ' || charge_code || '. Correct it, or leave it blank for every charge.' as message
from allocations
anti join {{ ref('charge_codes') }} using (charge_code)
where charge_code is not null
group by operating_day, charge_code
