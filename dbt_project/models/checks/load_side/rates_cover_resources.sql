with volumes as (
    select *, zone is null and kind not in ('import', 'export', 'transmission') as needs_zone
    from {{ ref('rated_volumes') }}
    where has_zonal_rates
)

select
    operating_day,
    if(needs_zone, 'error', 'warning') as severity,
    resource_source as source,
    'zone' as column_name,
    if(
        needs_zone,
        resource_id || ' has no zone, which decides its rate of ' || charge_code || '. Fill it in.',
        resource_id || ' is not charged ' || charge_code || ', which has rates for other zones only. '
        || 'Add one for its zone or for every zone to load_rates, or 0 if it pays none.'
    ) as message
from volumes
where needs_zone or rate_source is null
group by operating_day, resource_id, charge_code, needs_zone, resource_source
