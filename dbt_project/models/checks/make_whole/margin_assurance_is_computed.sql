select
    operating_day,
    'warning' as severity,
    if(branch = 'damap_no_formula', null, min(event_source)) as source,
    if(
        branch = 'damap_no_formula',
        'Margin assurance was not computed for the hours in which ' || resource_id || ' was scheduled to withdraw, '
        || 'as no formula is known for them. It may not be zero.',
        resource_id || '''s energy limit earns no margin assurance in ' || {{ which_intervals() }} || '. It must have '
        || 'sold more than its day-ahead normal_uol_mw, and be reduced no lower than that (4.5.2.3).'
    ) as message
from {{ ref('margin_assurance') }}
where branch in ('damap_no_formula', 'damap_energy_limit_unmet')
group by operating_day, resource_id, branch
