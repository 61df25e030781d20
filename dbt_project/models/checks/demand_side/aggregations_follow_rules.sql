-- MST 4.1.10 to 4.1.10.3. The table also holds the day before each day of the run.
with listed as (
    select * from {{ source('raw', 'aggregation_members') }}
),

resources as (
    select operating_day, resource_id, kind, ptid as own_ptid, is_priced_at_zone from {{ ref('stg_resources') }}
),

members as (
    select *
    from listed
    inner join resources using (operating_day, resource_id)
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
),

aggregations as (
    select
        operating_day,
        resource_id,
        kind,
        minimum_response_mw,
        min(source) as source,
        count(*) as member_count,
        count(distinct ptid) > 1 or bool_or(ptid <> own_ptid and not is_priced_at_zone) as spans_nodes,
        sum(injection_mw) filter (where member_type not in ('storage', 'demand_side')) as generation_mw,
        sum(injection_mw) filter (where member_type = 'storage') as storage_mw,
        bool_and(member_type = 'demand_side') as is_demand_side,
        sum(reduction_mw) filter (where member_type = 'demand_side' or reduction_mw > 0) as demand_side_mw,
        list_filter([generation_mw, storage_mw, demand_side_mw], lambda mw: mw is not null) as responses
    from members
    group by operating_day, resource_id, kind, minimum_response_mw
),

schedules as (
    select operating_day, resource_id, mw, source from {{ source('raw', 'day_ahead_schedules') }}
    union all
    select operating_day, resource_id, mw, source from {{ source('raw', 'real_time_schedules') }}
),

limits as (
    select operating_day, resource_id, source, 'a capacity limit' as limit_name
    from {{ source('raw', 'capacity_limits') }}
    union all
    select operating_day, resource_id, source, 'limited storage' as limit_name
    from {{ source('raw', 'limited_storage') }}
    union all
    select operating_day, resource_id, source, 'an energy limit' as limit_name from {{ source('raw', 'events') }}
    where event = 'energy_limited'
),

synchronized as (
    {% for market in ['day_ahead', 'real_time'] %}
        select operating_day, resource_id, source from {{ source('raw', market ~ '_ancillary_schedules') }}
        where spinning_mw > 0 or regulation_mw > 0
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

outside as (
    select ptid from {{ ref('proxy_buses') }}
    union all
    select ptid from {{ ref('locations') }}
    where len(zone) > 1
),

listed_before as (
    select operating_day + 1 as operating_day, resource_id from listed
),

registered as (
    select operating_day, resource_id as member_id from resources
),

-- A member that is listed on only one of two days running has come or gone.
moves as (
    select operating_day, resource_id, member_id, min(source) as source
    from (
        select operating_day, resource_id, member_id, source from listed
        union all
        select operating_day + 1 as operating_day, resource_id, member_id, source from listed
    ) as both_days
    semi join aggregations using (operating_day, resource_id)
    semi join listed_before using (operating_day, resource_id)
    where day(operating_day) <> 1
    group by all
    having count(*) = 1
),

faults as (
    select operating_day, resource_id, source, 'it has one member, which only a demand-side resource may be' as fault
    from aggregations
    where member_count = 1 and not is_demand_side
    union all
    select operating_day, resource_id, source, 'its members are not all at its one Transmission Node' as fault
    from aggregations
    where spans_nodes
    union all
    select
        operating_day,
        resource_id,
        source,
        'it mixes types of response but has under ' || {{ plain('minimum_response_mw') }} || ' MW of one' as fault
    from aggregations
    where len(responses) > 1 and list_min(responses) < minimum_response_mw
    union all
    select operating_day, resource_id, schedules.source, 'it is scheduled to withdraw but has no storage' as fault
    from aggregations
    inner join schedules using (operating_day, resource_id)
    where mw < 0 and storage_mw is null
    union all
    select
        operating_day,
        resource_id,
        limits.source,
        'it has ' || limit_name || ', which all its members must share' as fault
    from aggregations
    inner join limits using (operating_day, resource_id)
    where kind = 'der_aggregation' or (limit_name = 'limited storage' and kind not in ('storage', 'generator'))
    union all
    select
        operating_day,
        resource_id,
        synchronized.source,
        'it has a generating unit, so may sell no spinning reserve or regulation (4.2.1.3.1)' as fault
    from aggregations
    inner join synchronized using (operating_day, resource_id)
    where kind <> 'storage' and not is_demand_side
    union all
    select operating_day, resource_id, source, member_id || ' is outside New York' as fault
    from members
    semi join outside using (ptid)
    union all
    select
        operating_day,
        resource_id,
        source,
        member_id || ' can inject more than ' || {{ plain('largest_member_injection_mw') }} || ' MW' as fault
    from members
    where injection_mw > largest_member_injection_mw
    union all
    select operating_day, resource_id, source, member_id || ' may not join one as ' || member_type as fault
    from members
    where member_type in ('purpa', 'run_of_river', 'btm_ng', 'municipal', 'system_resource')
    union all
    select operating_day, resource_id, source, member_id || ' is also in another aggregation' as fault
    from members
    qualify count(*) over (partition by operating_day, member_id) > 1
    union all
    select operating_day, resource_id, source, member_id || ' is also registered on its own' as fault
    from members
    semi join registered using (operating_day, member_id)
    where member_id <> resource_id
    union all
    select operating_day, resource_id, source, member_id || ' joins or leaves in mid-month' as fault
    from moves
)

select
    operating_day,
    'warning' as severity,
    min(source) as source,
    resource_id || ' breaks the rules for aggregations (4.1.10): '
    || array_to_string(list_sort(list_distinct(list(fault)))[:8], '; ')
    || if(count(distinct fault) > 8, '; and ' || (count(distinct fault) - 8) || ' more', '')
    || '. Check aggregation_members.' as message
from faults
group by operating_day, resource_id
