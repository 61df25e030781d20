-- A resource that bids in a market on a day needs a bid there for every hour that a rule reads.
with hours as (
    select
        * exclude (da_bid, rt_bid),
        -- Whole bids would make the joins below several times as slow.
        {% for bid, field in [
            ('da', 'bid_mode'), ('da', 'first_mw'), ('da', 'last_mw'), ('da', 'reduction_usd_per_mwh'),
            ('rt', 'first_mw'), ('rt', 'last_mw'), ('rt', 'energy_profile_mw')
        ] %}
            {{ bid }}_bid.{{ field }} as {{ bid }}_{{ field }},
        {% endfor %}
        {{ is_supplier() }} as is_supplier,
        das_with_bilaterals_mw <> 0
        and (
            is_supplier
            or (kind = 'import' and has_import_guarantees)
            or (kind = 'demand_reduction' and has_demand_reduction_programme)
        ) as sells_energy,
        sells_energy or has_award or day_ahead_starts > 0 as needs_day_ahead_bid
    from {{ ref('make_whole_hours') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
),

real_time as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        bool_or(is_scheduled and ({{ is_supplier() }} or rt_ancillary_source is not null))
        or bool_or({{ during('regulating') }}) as is_scheduled,
        min(blank_column) as blank_column,
        bool_or({{ during('flexible_bid') }}) as has_flexible_event,
        bool_or(commitment <> 'self' or is_supplemental or {{ during('regulating', 'energy_limited') }}) as reads_curve,
        -- Where a baseline will give the reduction, the curve must reach the AGC signal.
        least(min(rts_mw), min(greatest(agc_mw, delivered_mw)) filter ({{ during('regulating') }})) as lowest_mw,
        greatest(max(rts_mw), max(least(agc_mw, delivered_mw)) filter ({{ during('regulating') }})) as highest_mw
    from (select *, actual_mw + metered_reduction_mw as delivered_mw from {{ ref('bid_intervals') }})
    group by operating_day, resource_id, hour_beginning
),

other_needs as (
    select operating_day, resource_id, starts_at as hour_beginning, true as has_other_need
    from {{ source('raw', 'unbid_costs') }}
    union distinct
    select operating_day, resource_id, hour_beginning, true as has_other_need from {{ ref('special_case_hours') }}
    union distinct
    select operating_day, resource_id, hour_beginning, true as has_other_need
    from {{ ref('resource_intervals') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where kind = 'import' and rts_mw < balanced_mw and {{ during('import_curtailed') }} and has_import_guarantees
),

exemptions as (
    select operating_day, resource_id, exemption from {{ ref('stg_resources') }}
),

facts as (
    select
        *,
        coalesce(is_scheduled or has_other_need, false) or real_time_starts > day_ahead_starts as needs_real_time_bid,
        rt_bid_mode like '%flexible' as is_flexible,
        -- These are the resources whose energy settles differently under a `flexible_bid` event.
        kind in ('run_of_river', 'landfill_gas') or {{ has_exemption() }} as minds_flexible_event
    from hours
    inner join exemptions using (operating_day, resource_id)
    left join real_time using (operating_day, resource_id, hour_beginning)
    left join other_needs using (operating_day, resource_id, hour_beginning)
),

{# Each fault: its condition, severity, source, column, what is wrong, and what to do. #}
{% set faults = [
    ('bids_day_ahead and needs_day_ahead_bid and da_bid_source is null', 'error', 'day_ahead_source', 'null',
     "'has no row in day_ahead_bids'", 'Add one.'),
    ("(bids_real_time or kind = 'import') and needs_real_time_bid and rt_bid_source is null", 'error', 'null', 'null',
     "'has no row in real_time_bids'", 'Add one, even if it repeats the day-ahead bid.'),
    ("kind = 'import' and has_other_need and not bids_day_ahead", 'error', 'day_ahead_source', 'null',
     "'was curtailed and has no row in day_ahead_bids'", 'Add one.'),
    ("kind = 'import' and has_other_need and rt_bid_source is not null and rt_energy_profile_mw is null", 'error',
     'rt_bid_source', "'energy_profile_mw'", "'was curtailed and has no Energy Profile'", 'Fill it in.'),
    ('bids_day_ahead and sells_energy and da_lbmp_usd_per_mwh is null', 'error', 'day_ahead_source', 'null',
     "'has no day-ahead LBMP for its guarantee'", 'Add the damlbmp file.'),
    ('da_bid_source is not null and unbid_product is not null', 'error', 'da_bid_source', "unbid_product || '_usd_per_mwh'",
     "'has an award but no bid for it'", 'Fill it in (4.2.1.3.1).'),
    ('rt_bid_source is not null and blank_column is not null', 'error', 'rt_bid_source', 'blank_column',
     "'provides regulation but has no bid for it'", 'Fill it in.'),
    ("kind = 'demand_reduction' and sells_energy and da_bid_source is not null and da_reduction_usd_per_mwh is null",
     'error', 'da_bid_source', "'reduction_usd_per_mwh'", "'is scheduled to reduce but has no bid'", 'Fill it in.'),
    ("is_supplier and das_with_bilaterals_mw not between least(da_first_mw, 0) and da_last_mw"
     ~ " and (da_bid_mode <> 'self_committed_fixed' or stated_commitment <> 'self' or reads_curve or is_flexible)",
     'error', 'da_bid_source', 'null', "'is scheduled day-ahead beyond the end of its curve'", 'Extend the curve.'),
    ('is_supplier and (reads_curve or is_flexible)'
     ~ ' and (lowest_mw < least(rt_first_mw, 0) or highest_mw > rt_last_mw)',
     'error', 'rt_bid_source', 'null', "'is dispatched beyond the end of its curve'", 'Extend the curve.'),
    ('minds_flexible_event and not exemption_lapses_with_reserves and is_flexible <> has_flexible_event',
     'warning', 'rt_bid_source', "'bid_mode'",
     "if(is_flexible, 'bids as flexible with no', 'bids as fixed despite a') || ' flexible_bid event'",
     'Its energy settles by the event. Make the two agree.'),
] %}

faults as (
    {% for condition, severity, source, column, fault, remedy in faults %}
        {{ 'union all' if not loop.first }}
        select
            operating_day,
            resource_id,
            hour_beginning,
            '{{ severity }}' as severity,
            {{ source }}::bigint as source,
            {{ column }} as column_name,
            {{ fault }} as fault,
            '{{ remedy }}' as remedy
        from facts
        where {{ condition }}
    {% endfor %}
),

one_market as (
    select
        operating_day,
        resource_id,
        if(bids_day_ahead, 'real_time_bids', 'day_ahead_bids') as file_name,
        if(bids_day_ahead, 'real-time', 'day-ahead') as market
    from facts
    where
        (not bids_day_ahead and needs_day_ahead_bid)
        or (not bids_real_time and (is_supplier or has_award or kind = 'special_case'))
    group by all
)

select
    operating_day,
    severity,
    min(source) as source,
    column_name,
    resource_id || ' ' || fault || ' in ' || {{ which_hours() }} || '. ' || remedy as message
from faults
group by operating_day, resource_id, severity, column_name, fault, remedy
union all by name
select
    operating_day,
    'warning' as severity,
    resource_id || ' has no ' || file_name || ', so its ' || market || ' guarantee and its margin assurance were not '
    || 'computed.' as message
from one_market
