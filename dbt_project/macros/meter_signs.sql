{# The meters that seem to have the other sign, or none: a row for each resource, day and table.
   It is part of `quantities_make_sense`, since a model of its own would lengthen every run. #}
{% macro meters_with_another_sign() -%}
-- A wrong sign leaves something negative, so no other resource's intervals are read.
with negatives as (
    select operating_day, resource_id from {{ source('raw', 'meter') }} where mw < 0
    union all
    select operating_day, resource_id from {{ source('raw', 'meter') }} where withdrawal_mw > 0
    union all
    select operating_day, resource_id from {{ source('raw', 'revenue_meter') }} where mwh < 0 or withdrawal_mwh > 0
    union all
    select operating_day, resource_id from {{ source('raw', 'real_time_schedules') }} where mw < 0
    union all
    select operating_day, resource_id from {{ source('raw', 'day_ahead_schedules') }} where mw < 0
),

intervals as (
    select *, coalesce(nullif(agc_mw, 0), rts_mw, balanced_mw)::double as scheduled_mw
    from {{ ref('resource_intervals') }}
    -- DuckDB would turn a semi join round, and hash all the intervals.
    inner join (select distinct * from negatives) using (operating_day, resource_id)
),

revenue_hours as (
    select
        operating_day,
        resource_id,
        hour_beginning as starts_at,
        -- An hour that goes both ways shows nothing, as its mwh may be the injection alone.
        if(min(scheduled_mw) * max(scheduled_mw) < 0, 0, sum(scheduled_mw * seconds) / 3600) as scheduled_mw,
        max(withdrawal_mw) as billed_withdrawal_mw
    from intervals
    where revenue_meter_source is not null
    group by operating_day, resource_id, hour_beginning
),

readings as (
    select
        operating_day,
        resource_id,
        'mw' as column_name,
        meter_source as source,
        seconds,
        scheduled_mw,
        -- Not a filter, which would turn the join round too. A load's negative telemetry has its warning already.
        if(is_estimate or kind = 'load', null, if(revenue_meter_source is null, actual_mw, telemetry_mw))::double
            as read_mw,
        withdrawal_mw as billed_withdrawal_mw
    from intervals
    union all
    select
        operating_day,
        resource_id,
        'mwh' as column_name,
        source,
        3600 as seconds,
        scheduled_mw,
        (mwh - coalesce(withdrawal_mwh, 0))::double as read_mw,
        billed_withdrawal_mw
    from revenue_hours
    inner join {{ source('raw', 'revenue_meter') }} using (operating_day, resource_id, starts_at)
),

judged as (
    select
        *,
        -- Without a limit, the resource is taken to be large enough to draw up to 1 MW of station power.
        if(uol_mw > 0, greatest(uol_mw, abs(lol_mw)), 5)::double as size_mw,
        if(read_mw is null, 0, abs(scheduled_mw) * seconds) as scheduled_energy,
        abs(read_mw) between abs(scheduled_mw) / 1.5 and abs(scheduled_mw) * 1.5 and abs(read_mw) >= size_mw / 50
            as is_like_schedule,
        -- A plant behind the meter that trips leaves its host's whole load on the grid.
        abs(read_mw) > greatest(size_mw, abs(scheduled_mw)) / 5 and kind <> 'btm_ng' as exceeds_station_power,
        read_mw * scheduled_mw < 0 and (is_like_schedule or exceeds_station_power) as is_against,
        read_mw * scheduled_mw > 0 and (is_like_schedule or exceeds_station_power) as is_along
    from readings
    inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
    where (kind = 'load' or {{ is_supplier() }}) and not is_aggregation
),

days as (
    select
        operating_day,
        resource_id,
        kind,
        column_name,
        size_mw,
        uol_mw,
        lol_mw,
        coalesce(min(if(is_against, source, null)), arg_min(source, (read_mw, source))) as source,
        min(read_mw) as lowest_mw,
        max(read_mw) as highest_mw,
        max(billed_withdrawal_mw) as billed_withdrawal_mw,
        sum(scheduled_energy) as all_energy,
        sum(if(is_against, seconds, 0)) as against_seconds,
        sum(if(is_against, scheduled_energy, 0)) as against_energy,
        sum(if(is_along, scheduled_energy, 0)) as along_energy,
        sum(if(scheduled_mw < 0 and read_mw is not null, seconds, 0)) as charging_seconds,
        sum(if(scheduled_mw < 0, scheduled_energy, 0)) as charging_energy,
        sum(if(scheduled_mw < 0 and is_against, scheduled_energy, 0)) as charging_against_energy
    from judged
    group by operating_day, resource_id, kind, column_name, size_mw, uol_mw, lol_mw
)

select
    operating_day,
    resource_id,
    source,
    column_name,
    case
        when against_seconds >= 1800 and against_energy > greatest(4 * along_energy, all_energy / 4)
            then
                'runs opposite to its schedule, so one of the two seems to have the wrong sign. '
                || {{ sign_advice() }}
        when
            lowest_mw >= 0 and charging_seconds > 0 and (
                (against_seconds >= 1800 and charging_against_energy > charging_energy / 2)
                -- It gave out energy that it never took in.
                or (billed_withdrawal_mw = 0 and charging_seconds >= 7200 and along_energy > charging_energy / 2)
            )
            then
                'is scheduled to withdraw, but its meter is never negative, so it seems to lack a sign. '
                || {{ sign_convention() }} || ' Give withdrawals as negative or as withdrawal_' || column_name
                || '. If a column tells the direction, name it under `negative` for the file in layouts.toml; '
                || 'for a file of withdrawals alone, set `sign = -1` there.'
        when
            highest_mw < -lowest_mw / 10 and charging_seconds = 0 and case
                when kind = 'load' then highest_mw <= 0
                when kind in ('storage', 'btm_ng') then false
                when uol_mw > 0 or kind = 'solar' then lowest_mw < least(lol_mw, 0) - size_mw / 5
            end
            then
                if(kind = 'load', 'gives energy all day', 'draws power all day, and more than a station needs')
                || ', so its meter seems to have the wrong sign. ' || {{ sign_advice() }}
    end as fault
from days
{%- endmacro %}

{% macro sign_convention() -%}
    if(kind = 'load', 'A load''s consumption is positive.', 'Injection is positive, and withdrawal negative.')
{%- endmacro %}

{% macro sign_advice() -%}
    {{ sign_convention() }} || ' If a file counts the other way, set `sign = -1` for it in layouts.toml.'
{%- endmacro %}
