-- MST 4.4.1.2.1 (4.14 of 2001), and the offer floor of 4.2.1.3.2 and 4.2.1.9. The ISO would have turned such a bid
-- away, so it is probably mistyped. It is settled as given.
with floors as (
    select operating_day, threshold_usd_per_mwh as floor_usd_per_mwh from {{ source('raw', 'net_benefit_thresholds') }}
),

regulation as (
    select operating_day, resource_id, hour_beginning, true as has_regulation_award
    from {{ ref('ancillary_hours') }}
    where product = 'regulation'
),

hours as (
    select
        *,
        da_bid.bid_mode as da_bid_mode,
        if({{ is_demand_side() }} and da_bid.last_mw > da_bid.first_mw, da_bid.curve.price_1, null)
            as da_lowest_usd_per_mwh,
        if({{ is_demand_side() }} and rt_bid.last_mw > rt_bid.first_mw, rt_bid.curve.price_1, null)
            as rt_lowest_usd_per_mwh
    from {{ ref('make_whole_hours') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    left join floors using (operating_day)
    left join regulation using (operating_day, resource_id, hour_beginning)
    where has_bid_parameter_rules
),

hour_ahead as (
    select *, {{ curve_columns('da_bid') }}, {{ curve_columns('rt_bid') }}
    from {{ ref('make_whole_hours') }}
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where bars_raised_energy_bids and {{ is_supplier() }} and da_bid_source is not null and rt_bid_source is not null
),

{# Each fault: its condition, market, column, what is wrong, and its section. #}
{% set faults = [
    ('das_with_bilaterals_mw > 0 and rt_bid.min_gen_mw <= da_bid.min_gen_mw'
     ~ ' and rt_bid.min_gen_usd_per_hour > da_bid.min_gen_usd_per_hour',
     'rt', 'min_gen_usd_per_hour', 'raises its minimum generation bid after being scheduled', '4.4.1.2.1'),
    ('das_with_bilaterals_mw > 0 and rt_bid.min_gen_mw > da_bid.min_gen_mw',
     'rt', 'min_gen_mw', 'raises its minimum generation level after being scheduled', '4.4.1.2.1'),
    ('has_regulation_award and rt_bid.regulation_usd_per_mwh > da_bid.regulation_usd_per_mwh',
     'rt', 'regulation_usd_per_mwh', 'raises its regulation bid after being scheduled', '4.4.1.2.1'),
    ("das_with_bilaterals_mw <> 0 and rt_bid_mode <> da_bid_mode and not (rt_bid_mode like '%fixed' and da_bid_mode like '%fixed')",
     'rt', 'bid_mode', 'changes its bid mode after being scheduled', '4.4.1.2.1'),
    ('not has_award and rt_lowest_usd_per_mwh < least_demand_side_bid_usd_per_mwh',
     'rt', 'step_1_usd_per_mwh', 'bids its energy below the least that the demand side may', '4.4.1.2.1'),
    ('da_lowest_usd_per_mwh < floor_usd_per_mwh',
     'da', 'step_1_usd_per_mwh', 'bids its energy below the Monthly Net Benefit Offer Floor', '4.2.1.3.2'),
    ("kind = 'demand_reduction' and da_bid.reduction_usd_per_mwh < floor_usd_per_mwh",
     'da', 'reduction_usd_per_mwh', 'bids its reduction below the Monthly Net Benefit Offer Floor', '4.2.1.9'),
] %}

faults as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        unnest([
            {% for condition, market, column, fault, section in faults %}
                case
                    when {{ condition }}
                        then {
                            'source': {{ market }}_bid_source,
                            'column_name': '{{ column }}',
                            'fault': '{{ fault }}',
                            'section': '{{ section }}'
                        }
                end{{ ',' if not loop.last }}
            {% endfor %}
        ], recursive := true)
    from hours
    where ({{ faults | map('first') | join(') or (') }})
    union all by name
    select
        operating_day,
        resource_id,
        hour_beginning,
        rt_bid_source as source,
        'raises its bid for energy that was scheduled day-ahead' as fault,
        '4.14 of 2001' as section
    from hour_ahead
    where {{ is_dearer_below('rt_bid', 'da_bid', 'das_with_bilaterals_mw') }}
)

select
    operating_day,
    'warning' as severity,
    min(source) as source,
    column_name,
    resource_id || ' ' || fault || ' in ' || {{ which_hours() }} || '. Check it against ' || section || '.' as message
from faults
where fault is not null
group by operating_day, resource_id, column_name, fault, section
