{# Written by `make generate`. #}
{% macro sql_rules() %}
    {{ return([
        'aborted_start_bpcg',
        'activated_reductions',
        'alternate_fuel',
        'ancillary_availability',
        'black_start_payment',
        'capacity_limited_energy',
        'congestion_contracts',
        'controllable_line_energy',
        'day_ahead_ancillary',
        'day_ahead_bpcg',
        'day_ahead_energy',
        'demand_side_bpcg',
        'der_buyback',
        'financial_impact_charge',
        'host_load',
        'import_guarantees',
        'iso_books',
        'limited_storage_energy',
        'margin_assurance',
        'persistent_deviations',
        'pool_shares',
        'rated_charges',
        'real_time_ancillary',
        'real_time_bpcg',
        'real_time_hubs',
        'real_time_load',
        'real_time_supply',
        'real_time_transactions',
        'real_time_virtuals',
        'reduction_bid_payments',
        'regulation_energy',
        'regulation_movement',
        'regulation_revenue_adjustment',
        'reserve_lost_opportunity',
        'special_case_reductions',
        'storm_watch',
        'transmission_usage',
        'voltage_support_payment',
    ]) }}
{% endmacro %}

{% macro python_rules() %}
    {{ return([
        'demand_reduction_splits',
        'der_reductions',
        'station_power_netting',
    ]) }}
{% endmacro %}
