-- MST 4.1.10.4: an aggregation is metered in three parts.
with intervals as (
    select * from {{ ref('der_intervals') }}
    where actual_mw is not null and not is_estimate
),

-- Those of a single type too, which the DER rules pass over.
aggregations as (
    select * from {{ ref('supplier_intervals') }}
    where is_aggregation and actual_mw is not null and not is_estimate
),

parts as (
    select *, 'withdrawal_mw' as column_name, withdrawal_mw as part_mw from aggregations
    union all by name
    select *, 'demand_reduction_mw' as column_name, reduction_mw as part_mw from intervals
    where not uses_baseline
),

-- A part that is blank all day is one that the aggregation does not have. A blank among readings is a gap.
blanks as (
    select
        *,
        count(part_mw) over (partition by operating_day, resource_id, column_name) > 0 as has_part
    from parts
    qualify part_mw is null
),

-- The reduction would go unpaid without a word, and it may be the list of members that is wrong.
reductions_of_single_types as (
    select
        operating_day, resource_id, member_type, 'demand_reduction_mw' as column_name,
        coalesce(meter_source, revenue_meter_source) as source
    from aggregations
    where member_type is not null and reduction_mw > 0
    union all
    select operating_day, resource_id, kind as member_type, 'resource_id' as column_name, source
    from {{ source('raw', 'der_loads') }}
    inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
    where members_source is not null
)

select
    operating_day,
    if(has_part, 'error', 'warning') as severity,
    min(coalesce(meter_source, revenue_meter_source)) as source,
    column_name,
    resource_id || ' has no ' || column_name || if(
        has_part,
        ' for ' || {{ which_intervals() }} || '. Fill it in; write 0 where there was none.',
        ' all day, so it is settled as having no such part. Write 0 to confirm that.'
    ) as message
from blanks
group by operating_day, resource_id, column_name, has_part
union all
select
    operating_day,
    'error' as severity,
    min(source) as source,
    column_name,
    resource_id || ' has ' || if(column_name = 'resource_id', 'a load to reduce', 'a demand reduction')
    || ', but its members are all ' || member_type || ' (4.1.10.1). Add its demand_side members to '
    || 'aggregation_members, or correct this.' as message
from reductions_of_single_types
group by operating_day, resource_id, member_type, column_name
union all
select
    operating_day,
    'error' as severity,
    null as source,
    null as column_name,
    min(resource_id) || ' has demand reductions, but there is no threshold for ' || strftime(operating_day, '%Y-%m')
    || '. Add the posted one to net_benefit_thresholds.csv, or compute one with nysettle net-benefits.' as message
from intervals
where (reduction_mw > 0 or needs_baseline) and threshold_usd_per_mwh is null
group by operating_day
union all
select
    operating_day,
    'warning' as severity,
    min(coalesce(meter_source, revenue_meter_source)) as source,
    'demand_reduction_mw' as column_name,
    resource_id || ' has both a metered reduction and a load in der_loads. The metered one is settled; leave it '
    || 'blank all day to use the baseline.' as message
from intervals
where is_dispatched and gives_load and not uses_baseline
group by operating_day, resource_id
union all
select
    operating_day,
    'warning' as severity,
    min(threshold_source) as source,
    null as column_name,
    'reductions in ' || strftime(operating_day, '%Y-%m') || ' are held against a computed threshold, which may '
    || 'differ from NYISO''s. Add the posted one to net_benefit_thresholds.csv.' as message
from intervals
where (reduction_mw > 0 or needs_baseline) and threshold_branch = 'threshold_computed' and threshold_source is not null
group by operating_day
