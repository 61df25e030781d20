{{ config(meta={'needs': ['der_loads']}) }}

with gaps as (
    select * from {{ ref('baseline_samples') }}
    where load_mw is null
)

select
    operating_day,
    'error' as severity,
    min(load_source) as source,
    if(is_covered, 'dispatched_reduction_mw', 'mw') as column_name,
    resource_id || '''s baseline for ' || operating_day || ' lacks '
    || if(is_covered, 'the reduction to add back', 'the load') || ' on '
    || array_to_string(list_sort(list_distinct(list(sample_day))), ', ') || ', first at ' || eastern(min(sample_start))
    || if(
        is_covered,
        '. Fill in what was settled then; write 0 where it was not dispatched.',
        '. Add it to der_loads: a weekday rests on the ten weekdays before it, a weekend day on three like days.'
    ) as message
from gaps
group by operating_day, resource_id, is_covered
