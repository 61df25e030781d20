models:
  - name: real_time_ancillary
    description: The balancing of reserves and regulation. One row for each resource, charge and RTD interval.
    config: {meta: {needs: [day_ahead_ancillary_schedules, real_time_ancillary_schedules]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, charge_code, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: quantity_mw, data_type: 'decimal(18,8)', description: '{{ doc("quantity_mw") }}'}
      - {name: price_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("price_usd_per_mwh") }}'}
      - {name: exact_amount, data_type: 'decimal(38,16)', description: '{{ doc("exact_amount") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: rt_mw, data_type: 'decimal(14,4)', description: '{{ doc("rt_mw") }}'}
      - {name: da_mw, data_type: 'decimal(14,4)', description: '{{ doc("da_mw") }}'}
      - {name: obligation_mw, data_type: 'decimal(14,4)', description: '{{ doc("obligation_mw") }}'}
      - {name: da_ancillary_source, data_type: bigint, description: '{{ doc("da_ancillary_source") }}'}
      - {name: rt_ancillary_source, data_type: bigint, description: '{{ doc("rt_ancillary_source") }}'}
      - {name: rt_ancillary_price_source, data_type: bigint, description: '{{ doc("rt_ancillary_price_source") }}'}
      - {name: capacity_limit_source, data_type: bigint, description: '{{ doc("capacity_limit_source") }}'}
      - {name: pickup_source, data_type: bigint, description: '{{ doc("pickup_source") }}'}
      - {name: conversion_source, data_type: bigint, description: '{{ doc("conversion_source") }}'}
