{{ config(meta={'needs': ['real_time_bids']}) }}

select distinct
    operating_day,
    'warning' as severity,
    'Margin assurance was not computed for the hours in which ' || resource_id || ' was scheduled to withdraw, as no '
    || 'formula is known for them. It may not be zero.' as message
from {{ ref('margin_assurance') }}
where branch = 'damap_no_formula'
