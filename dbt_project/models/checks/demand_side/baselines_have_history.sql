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
        '. Fill in what was settled then, or 0, or keep that day''s real_time_schedules in the inbox.',
        '. Add it to der_loads: a working day rests on the ten before it, and any other on three like days.'
    ) as message
from gaps
group by operating_day, resource_id, is_covered
union all
select
    operating_day,
    'warning' as severity,
    min(load_source) as source,
    'dispatched_reduction_mw' as column_name,
    resource_id || '''s baseline for ' || operating_day || ' takes it to have reduced all that it was told to on '
    || array_to_string(list_sort(list_distinct(list(sample_day))), ', ')
    || '. Where it did not, fill in what was settled then.' as message
from {{ ref('baseline_samples') }}
where adds_base_point
group by operating_day, resource_id
