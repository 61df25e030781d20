-- MST 4.2.1.3, which 4.4.1.2.1 applies to real-time bids too. Each row is told its first fault.
with kinds as (
    select operating_day, resource_id, kind, is_aggregation from {{ ref('stg_resources') }}
),

bids as (
    select
        *,
        has_bid_parameter_rules and {{ is_supplier() }} as has_parameters,
        if(lol_mw < 0, lol_mw, coalesce(min_gen_mw, 0)) as first_mw
    from (
        select *, false as is_real_time from {{ source('raw', 'day_ahead_bids') }}
        union all by name
        select *, true as is_real_time from {{ source('raw', 'real_time_bids') }}
    )
    inner join kinds using (operating_day, resource_id)
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
),

faults as (
    select
        operating_day,
        resource_id,
        source,
        case
            when epoch_ms(starts_at) % 3600000 <> 0 or epoch_ms(ends_at) % 3600000 <> 0
                then [null, 'covers part of an hour. Give whole hours.']
            {% for step in range(1, 12) %}
                {% set mw, price = 'step_' ~ step ~ '_mw', 'step_' ~ step ~ '_usd_per_mwh' %}
                when ({{ mw }} is null) <> ({{ price }} is null)
                    then [if({{ mw }} is null, '{{ mw }}', '{{ price }}'), 'has half a step. Give its MW and price.']
                {% if not loop.first %}
                    when {{ mw }} is not null and step_{{ step - 1 }}_mw is null
                        then ['step_{{ step - 1 }}_mw', 'skips a step. Number the steps from 1, with no gap.']
                    when {{ mw }} <= step_{{ step - 1 }}_mw
                        then ['{{ mw }}', 'has a step that ends no higher than the one before. Give where each ends.']
                    when {{ price }} < step_{{ step - 1 }}_usd_per_mwh
                        then ['{{ price }}', 'has a step priced below the one before. Prices must rise (4.2.1.3.2).']
                {% endif %}
            {% endfor %}
            when step_1_mw < first_mw
                then ['step_1_mw', 'has a step that ends below its minimum, where the curve starts. Correct it.']
            when lol_mw < 0 and (min_gen_mw > 0 or min_gen_usd_per_hour > 0)
                then ['min_gen_mw', 'has both withdrawals and minimum generation. Give one curve (4.2.1.3.1).']
            when min_gen_mw is null and min_gen_usd_per_hour > 0
                then ['min_gen_mw', 'has a minimum generation cost but not its MW. Fill it in.']
            when {{ is_supplier() }} and bid_mode is null then ['bid_mode', 'has no mode. Fill it in.']
            when kind = 'import' and decremental_usd_per_mwh is null
                then ['decremental_usd_per_mwh', 'has no Decremental Bid. Fill it in.']
            when kind = 'special_case' and is_real_time and nomination_usd_per_mwh is null
                then ['nomination_usd_per_mwh', 'has no Minimum Payment Nomination. Fill it in.']
            when lower_storage_mwh > upper_storage_mwh
                then ['lower_storage_mwh', 'has a Lower Storage Limit above its upper one. Correct it (4.2.1.3.4).']
            when beginning_energy_mwh < lower_storage_mwh or beginning_energy_mwh > upper_storage_mwh
                then ['beginning_energy_mwh', 'begins outside its storage limits. Correct it (4.2.1.3.4).']
            when round_trip_efficiency = 0
                then ['round_trip_efficiency', 'has an efficiency of 0. Write 85% as 0.85.']
            when not has_bid_parameter_rules then null
            when has_parameters and (normal_uol_mw is null or emergency_uol_mw is null)
                then [
                    if(normal_uol_mw is null, 'normal_uol_mw', 'emergency_uol_mw'),
                    'lacks an upper operating limit. Give both (4.2.1.3.3).'
                ]
            when emergency_uol_mw < normal_uol_mw
                then ['emergency_uol_mw', 'has an emergency limit below its normal one. Correct it (4.2.1.3.3).']
            when kind = 'storage' and lol_mw is null
                then ['lol_mw', 'has no lower operating limit. Fill it in (4.2.1.3.3).']
            when emergency_mw_per_minute < normal_mw_per_minute
                then ['emergency_mw_per_minute', 'responds slower in an emergency. Correct it (4.2.1.3.3).']
            when has_parameters and normal_mw_per_minute < least_response_share * normal_uol_mw
                then [
                    'normal_mw_per_minute',
                    'responds by less than ' || {{ plain('least_response_share * 100') }}
                    || '% of its capacity a minute. Correct it (4.2.1.3.3).'
                ]
            when kind in ('wind', 'load', 'demand_reduction') and bid_mode <> 'iso_committed_flexible'
                then ['bid_mode', 'must be iso_committed_flexible for its kind, ' || kind || ' (4.2.1.3.2).']
            {% for column in ['min_gen_mw', 'min_gen_usd_per_hour', 'start_up_usd'] %}
                when kind = 'wind' and {{ column }} > 0
                    then ['{{ column }}', 'must have zero here, as it is for wind (4.2.1.3.2).']
                when kind = 'generator' and not is_aggregation and bid_mode like 'iso%' and {{ column }} is null
                    then ['{{ column }}', 'is ISO-committed and needs this, even if it is 0 (4.2.1.3.2).']
            {% endfor %}
        end as fault
    from bids
)

select
    operating_day,
    'error' as severity,
    source,
    fault[1] as column_name,
    resource_id || '''s bid ' || fault[2] as message
from faults
where fault is not null
